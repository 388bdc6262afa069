package testgraph

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
)

// Ruled is a graph with the rules of its cycles, which can list them all.
type Ruled[W graph.Length] reference.Ruled[W]

// RandomRuled returns a graph that is small enough to list all its cycles, with many ties.
// Weights, if it has any, are multiples of unit.
func RandomRuled[W graph.Length](random *rand.Rand, unit W) Ruled[W] {
	nodes := 1 + random.IntN(9)
	r := Ruled[W]{Edges: graph.Edges[W]{Nodes: nodes, Directed: random.IntN(3) > 0}, MinEdges: 1 + random.IntN(3)}
	join := func(tail, head int) { r.Tails, r.Heads = append(r.Tails, int32(tail)), append(r.Heads, int32(head)) }
	for range random.IntN(2*nodes + 4) {
		tail := random.IntN(nodes)
		head := (tail + 1 + random.IntN(1+random.IntN(nodes))) % nodes
		if join(tail, head); random.IntN(5) == 0 {
			join(head, tail)
		}
	}
	if random.IntN(4) == 0 { // a hub among leaves
		for hub := random.IntN(nodes); r.Nodes < nodes+30; r.Nodes++ {
			if join(hub, r.Nodes); random.IntN(8) == 0 {
				join(r.Nodes, random.IntN(nodes))
			} else {
				join(r.Nodes, hub)
			}
		}
	}
	isWeighted, lightest, isTimed, times := random.IntN(2) == 0, random.IntN(2), random.IntN(3) > 0, 1+random.IntN(12)
	for range r.Tails {
		if isWeighted {
			r.Weights = append(r.Weights, unit*W(lightest+random.IntN(3)))
		}
		if isTimed {
			r.Times = append(r.Times, int64(random.IntN(times)-3))
		}
	}
	if r.Times != nil && random.IntN(3) > 0 {
		r.Window = new(int64(random.IntN(times)))
	}
	for random.IntN(3) == 0 {
		r.NoThrough = append(r.NoThrough, int32(random.IntN(nodes)))
	}
	return r
}

// FirstCycle lists every cycle of a node. It returns the shortest, and of those the first by
// its nodes and then by compare of its edges. The length is infinite if there is none.
func (r Ruled[W]) FirstCycle(node int32, compare func(a, b int32) int) (length W, nodes, edges []int32) {
	length = graph.Infinity[W]()
	var extend func(walk, taken []int32, walked W)
	extend = func(walk, taken []int32, walked W) {
		for edge := range int32(len(r.Tails)) {
			tail, head, weight := r.Tails[edge], r.Heads[edge], W(1)
			if r.Weights != nil {
				weight = r.Weights[edge]
			}
			if !r.Directed && head == walk[len(walk)-1] {
				tail, head = head, tail
			}
			if tail != walk[len(walk)-1] || slices.Contains(taken, edge) {
				continue
			}
			switch taken := append(slices.Clone(taken), edge); {
			case !r.isInTime(taken):
			case head == node && len(taken) >= r.MinEdges:
				if cmp.Or(cmp.Compare(walked+weight, length), slices.Compare(walk, nodes), slices.CompareFunc(taken, edges, compare)) < 0 {
					length, nodes, edges = walked+weight, walk, taken
				}
			case !slices.Contains(walk, head) && !slices.Contains(r.NoThrough, head):
				extend(append(slices.Clone(walk), head), taken, walked+weight)
			}
		}
	}
	extend([]int32{node}, nil, 0)
	return length, nodes, edges
}

func (r Ruled[W]) isInTime(edges []int32) bool {
	return r.Times == nil || slices.IsSortedFunc(edges, func(a, b int32) int { return cmp.Compare(r.Times[a], r.Times[b]) }) &&
		(r.Window == nil || r.Times[edges[len(edges)-1]]-r.Times[edges[0]] <= *r.Window)
}
