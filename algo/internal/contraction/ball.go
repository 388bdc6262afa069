package contraction

import (
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

const mostCentres = 8

// ball holds the nodes nearest to a centre by hops, whatever the direction of the arcs.
type ball[W graph.Length] struct {
	nodes []int32
	// place is each node's position in nodes plus one, or 0.
	place []int32
	arcs  float64
}

// growBall starts at the head of a random arc, which mostly lies in a large component. If not,
// it tries a few more, and keeps the largest ball.
func growBall[W graph.Length](g *graph.Graph[W], size int, seed uint64) (best ball[W]) {
	_, heads := g.CSR()
	random := rand.New(rand.NewPCG(seed, 0x7769647468))
	for try := 0; try < mostCentres && len(heads) > 0 && len(best.nodes) < size; try++ {
		b := ball[W]{nodes: []int32{heads[random.IntN(len(heads))]}, place: make([]int32, g.Nodes())}
		b.place[b.nodes[0]] = 1
		for next := 0; next < len(b.nodes) && len(b.nodes) < size; next++ {
			for _, side := range sidesOf(g) {
				b.add(side.Neighbors(b.nodes[next]), size)
			}
		}
		if len(b.nodes) > len(best.nodes) {
			best = b
		}
	}
	for _, node := range best.nodes {
		for _, side := range sidesOf(g) {
			best.arcs += float64(side.Degree(node))
		}
	}
	return best
}

func sidesOf[W graph.Length](g *graph.Graph[W]) []*graph.Graph[W] {
	return slices.Compact([]*graph.Graph[W]{g, g.Reverse()})
}

func (b *ball[W]) add(nodes []int32, size int) {
	for _, node := range nodes {
		if b.place[node] == 0 && len(b.nodes) < size {
			b.nodes = append(b.nodes, node)
			b.place[node] = int32(len(b.nodes))
		}
	}
}

// cutArcs counts the arcs between the ball's first nodes and all others.
func (b *ball[W]) cutArcs(g *graph.Graph[W], first int) (cut float64) {
	for _, side := range sidesOf(g) {
		for _, node := range b.nodes[:first] {
			for _, other := range side.Neighbors(node) {
				if place := b.place[other]; place == 0 || int(place) > first {
					cut++
				}
			}
		}
	}
	return cut
}
