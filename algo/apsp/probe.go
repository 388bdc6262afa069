package apsp

// Quick searches that tell how long a component's distances are.

import (
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// probeArcs is about the most arcs that a probe with a heap follows.
const probeArcs = 1 << 17

// horizon returns a length that no estimate in the result exceeds, which
// decides how narrow the cells can be.
func (p *problem[W]) horizon() W {
	g := p.graph
	longest := W(math.Ceil(g.PathBound() * (1 + 1e-6))) // the bound is a rounded sum
	switch {
	case g.Directed():
	case g.Weighted():
		longest = min(longest, 2*farthestFromFirst(g))
	default:
		// The node in the middle of the order is often nearer the centre than the first.
		for _, source := range [...]int{0, g.Nodes() / 2} {
			longest = min(longest, 2*W(len(p.levelSizes(g, source))-1))
		}
	}
	return min(algo.UpperBound(p.promise, longest), p.cutoff)
}

// farthestFromFirst returns at least the largest distance from node 0, and
// infinity if it cannot tell quickly.
func farthestFromFirst[W graph.Length](g *graph.Graph[W]) (farthest W) {
	s := search.New(g)
	s.Start(0)
	for node, ok := s.Next(); ok && s.Scanned < probeArcs; node, ok = s.Next() {
		s.Expand(node)
	}
	for _, distance := range s.Distance {
		farthest = max(farthest, distance)
	}
	return farthest
}

// levelSizes counts the nodes by their hops from source, as far as the cutoff.
func (p *problem[W]) levelSizes(g *graph.Graph[W], source int) []int {
	return hops.LevelSizes(&g.Topology, &g.Reverse().Topology, int32(source), int(min(p.cutoff, math.MaxInt32)))
}

// depth describes the distances, in hops, from a few nodes.
type depth struct {
	most int
	mean float64
}

// depth searches from the first node, which is a hub if there is any, and from
// a middling one. On a directed graph it also searches towards the first.
func (p *problem[W]) depth() (d depth) {
	probes := [][]int{p.levelSizes(p.graph, 0), p.levelSizes(p.graph, p.graph.Nodes()/2)}
	if p.graph.Directed() {
		probes = append(probes, p.levelSizes(p.graph.Reverse(), 0))
	}
	var sum, reached float64
	for _, sizes := range probes {
		d.most = max(d.most, len(sizes)-1)
		for distance, size := range sizes {
			sum, reached = sum+float64(distance)*float64(size), reached+float64(size)
		}
	}
	d.mean = sum / reached
	return d
}
