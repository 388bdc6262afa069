package contraction

// A hierarchy is forecast by contracting two balls of the graph, one four times the size of
// the other, and following the trend up to the whole. That works only where a ball is mostly
// inside: if its boundary grows as fast as it does, most of its nodes' arcs are cut, and it
// looks far simpler than the graph is.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

const (
	// The larger sample has about one in sampleDivisor of the graph's nodes, within these bounds.
	sampleDivisor, smallestSample, largestSample = 32, 256, 8192
	// A ball's boundary may hold at most this share of its arcs, and grow by at most this
	// power of its size. The power is 1/2 in a plane, 2/3 in space and 1 in a random graph.
	mostCutShare, mostCutGrowth = 0.3, 0.8
	mostCentres                 = 8
)

// samples returns the two balls, the smaller first, and whether they speak for g. closed is set if
// they come from a small component.
func samples[W graph.Length](g *graph.Graph[W], seed uint64) (balls [2]*graph.Graph[W], closed, representative bool) {
	size := min(max(g.Nodes()/sampleDivisor, smallestSample), largestSample, g.Nodes())
	// The growth of the boundary is measured on a wider ball, which costs only a search.
	wide := growBall(g, min(max(g.Nodes()/8, size), 8*largestSample), seed)
	if len(wide.nodes) < 4 {
		return balls, false, false
	}
	size = min(size, len(wide.nodes))
	cut := wide.cutArcs(g, len(wide.nodes))
	if cut > mostCutShare*wide.arcs || cut > math.Pow(16, mostCutGrowth)*max(wide.cutArcs(g, len(wide.nodes)/16), 1) {
		return balls, false, false
	}
	larger := g.Induced(wide.nodes[:size])
	inner := make([]int32, size/4)
	for node := range inner {
		inner[node] = int32(node)
	}
	return [2]*graph.Graph[W]{larger.Induced(inner), larger}, cut == 0, true
}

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
