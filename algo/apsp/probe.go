package apsp

// Quick searches that tell how long a component's distances are.

import (
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	// probeArcs is about the most arcs that a probe with a heap follows.
	probeArcs = 1 << 17
	// quickNodes is the most nodes for which a search's distances fit in the cache.
	quickNodes = 1 << 17
)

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
		for _, sizes := range p.levelSizes() {
			longest = min(longest, 2*W(len(sizes)-1))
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

// levelSizes runs up to three breadth-first searches, as far as the cutoff, and
// returns the number of nodes at each depth of each. It searches:
//   - from node 0, which [Arrange] usually makes the node of highest degree;
//   - towards node 0, if the graph is directed;
//   - from the node in the middle of the order, if the graph is small enough for
//     that to be quick.
func (p *problem[W]) levelSizes() [][]int {
	if p.knownLevelSizes != nil {
		return p.knownLevelSizes
	}
	out, in := &p.graph.Topology, &p.graph.Reverse().Topology
	limit := int(min(p.cutoff, math.MaxInt32))
	p.knownLevelSizes = append(p.knownLevelSizes, hops.LevelSizes(out, in, 0, limit))
	if out.Directed() {
		p.knownLevelSizes = append(p.knownLevelSizes, hops.LevelSizes(in, out, 0, limit))
	}
	if out.Nodes() <= quickNodes {
		p.knownLevelSizes = append(p.knownLevelSizes, hops.LevelSizes(out, in, int32(out.Nodes()/2), limit))
	}
	return p.knownLevelSizes
}

// hopStats holds the largest and the mean number of hops that the searches of
// levelSizes found.
type hopStats struct {
	most int
	mean float64
}

func (p *problem[W]) probeHops() (d hopStats) {
	var sum, reached float64
	for _, sizes := range p.levelSizes() {
		d.most = max(d.most, len(sizes)-1)
		for distance, size := range sizes {
			sum, reached = sum+float64(distance)*float64(size), reached+float64(size)
		}
	}
	d.mean = sum / reached
	return d
}
