package reference

import (
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Cut spares each node of a one-way loop a search all the way round. A cycle either passes
// through one of a few chosen nodes, and is then as long as the way to that node and back, or
// lies in the rest of the graph, of which little is left after peeling. That holds for any
// choice of nodes.
type Cut[W graph.Length] struct {
	// Peeled is [Peeled] for the graph without the chosen nodes, and marks those too.
	Peeled []bool
	// Through is the length of each node's shortest cycle through a chosen node.
	Through []W
}

// NewCut chooses the nodes at one distance, in hops, from a node that is not peeled. It returns
// nil unless those are at most so many, and all cycles through that node are long.
func NewCut[W graph.Length](g *graph.Graph[W], peeled []bool, most int) *Cut[W] {
	root := int32(slices.Index(peeled, false))
	if !g.Directed() || root < 0 {
		return nil
	}
	network := NetworkOf(g)
	single := network.NewCycleSearch(peeled, graph.Infinity[W]())
	if single.Through(root); single.Work() < network.WholeWork()/8 {
		return nil
	}
	chosen := middleLevel(g, root, peeled)
	if len(chosen) > most {
		return nil
	}
	cut := &Cut[W]{Peeled: peelWithout(g, chosen), Through: slices.Repeat([]W{graph.Infinity[W]()}, g.Nodes())}
	from, to := network.NewSearch(), network.NewSearch()
	for _, middle := range chosen {
		from.Settle(middle, false, math.MaxInt)
		for node, distance := range to.From(middle, true) {
			if node != middle {
				cut.Through[node] = min(cut.Through[node], distance+from.Distances()[node])
			}
		}
		cut.Through[middle] = single.Through(middle)
	}
	return cut
}

// middleLevel returns the nodes that are half as many hops from root as the farthest.
func middleLevel[W graph.Length](g *graph.Graph[W], root int32, peeled []bool) []int32 {
	seen, levels := slices.Clone(peeled), [][]int32{{root}}
	for seen[root] = true; len(levels[len(levels)-1]) > 0; {
		var next []int32
		for _, tail := range levels[len(levels)-1] {
			for _, head := range g.Neighbors(tail) {
				if !seen[head] {
					seen[head], next = true, append(next, head)
				}
			}
		}
		levels = append(levels, next)
	}
	return levels[(len(levels)-1)/2]
}
