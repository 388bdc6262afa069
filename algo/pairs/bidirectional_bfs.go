package pairs

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Nanoseconds for each step of a breadth-first search.
const hopPairTime, hopNodeTime, hopCheckTime, hopExpandTime = 150, 25, 1, 3

// bidirectionalBFS is the [bidirectionalSearch] for unweighted graphs. When the two
// sides are likely to meet in the next level, it first only checks a frontier's arcs
// for one that leads to the other side. So the last and largest level is not written
// to the queue, and its arcs are seldom all read.
type bidirectionalBFS[W graph.Length] struct {
	graph     *graph.Graph[W]
	limit     W
	root, far bfsSide
	// hubs may be nil. If the two sides of the last path met at a hub that neither has
	// visited, between holds that hub.
	hubs    *hubs
	between []int32
	// Since the root's side last grew, this many pairs have followed this many arcs.
	pairsSince, arcsSince int64
	pairs                 int64
}

func newBidirectionalBFS[W graph.Length](g *graph.Graph[W], limit W, known *hubs) *bidirectionalBFS[W] {
	marks := make([]uint8, g.Nodes())
	return &bidirectionalBFS[W]{graph: g, limit: limit, hubs: known, root: bfsSide{marks: marks, bit: 1}, far: bfsSide{marks: marks, bit: 2}}
}

func (s *bidirectionalBFS[W]) start(root int32, inward bool) {
	out, in := &s.graph.Topology, &s.graph.Reverse().Topology
	if inward {
		out, in = in, out
	}
	s.root.forward, s.root.backward, s.far.forward, s.far.backward = out, in, in, out
	s.root.restart(root)
	s.pairsSince, s.arcsSince = 0, 0
}

func (s *bidirectionalBFS[W]) distance(ctx context.Context, node int32, more int) W {
	s.pairs, s.between = s.pairs+1, s.between[:0]
	// Grow the root's side before it is needed, if that is likely to save the
	// remaining pairs more work than it costs.
	if s.pairsSince > 0 && more > 1 && W(s.root.radius()) < s.limit {
		if worth := s.arcsSince * int64(more) / (4 * s.pairsSince); s.root.countArcs(worth) && s.root.frontierArcs > 0 {
			s.grow(&s.root)
		}
	}
	s.far.restart(node)
	if s.root.holds(node) {
		s.root.end, s.far.end = node, node
		return W(s.root.depthOf(node))
	}
	before := s.arcs()
	hops := s.meet(ctx)
	s.pairsSince++
	s.arcsSince += s.arcs() - before
	return hops
}

// meet grows the two sides until they meet, and returns the distance, or infinity.
func (s *bidirectionalBFS[W]) meet(ctx context.Context) W {
	for hops := W(s.root.radius() + 1); hops <= s.limit; hops++ {
		side, other := s.smallerSide()
		if side.frontierArcs == 0 || side.frontierArcs > 1<<10 && ctx.Err() != nil {
			break
		}
		shareHub, mostArcs := false, math.MaxInt
		if h := s.hubs; h != nil && side.frontierArcs >= max(h.leastArcs, int64(len(other.frontier()))) {
			if h.findArcToHub(side, other) || h.findArcToHub(other, side) {
				return hops
			}
			shareHub, mostArcs = h.adjacentToFrontier(side)&h.adjacentToFrontier(other) != 0, h.smallestDegree
		}
		// In a random graph, this ratio is the number of arcs between the frontiers.
		likely := float64(side.frontierArcs)*float64(other.frontierArcs)/float64(s.graph.Arcs()) > 0.25
		switch last := hops+1 > s.limit; {
		case (likely || shareHub || last) && side.findArcTo(other, mostArcs):
			return hops
		case last:
			return graph.Infinity[W]()
		case shareHub:
			s.between = append(s.between, s.hubs.commonHub(side, other))
			return hops + 1
		case s.grow(side)&other.bit != 0:
			frontier := side.frontier()
			side.end = frontier[slices.IndexFunc(frontier, other.holds)]
			other.end = side.end
			return hops
		}
	}
	return graph.Infinity[W]()
}

// smallerSide returns the side whose frontier has fewer arcs, and then the other. It
// counts the arcs of the larger frontier only as far as the comparison needs.
func (s *bidirectionalBFS[W]) smallerSide() (smaller, other *bfsSide) {
	smaller, other = &s.far, &s.root
	for {
		if other.frontierArcs < smaller.frontierArcs {
			smaller, other = other, smaller
		}
		if smaller.countArcs(4*other.frontierArcs) && smaller.frontierArcs <= other.frontierArcs {
			return smaller, other
		}
	}
}

func (s *bidirectionalBFS[W]) grow(side *bfsSide) (met uint8) {
	if side == &s.root {
		s.pairsSince, s.arcsSince = 0, 0
	}
	return side.grow()
}

func (s *bidirectionalBFS[W]) path() []int32 {
	path := s.root.appendPathBack(make([]int32, 0, s.root.radius()+s.far.radius()+3))
	slices.Reverse(path)
	if s.far.end == s.root.end {
		path = path[:len(path)-1]
	}
	return s.far.appendPathBack(append(path, s.between...))
}

func (s *bidirectionalBFS[W]) arcs() int64 {
	return s.root.checked + s.root.expanded + s.far.checked + s.far.expanded
}

func (s *bidirectionalBFS[W]) nanoseconds() int64 {
	total := hopPairTime * s.pairs
	for _, side := range []*bfsSide{&s.root, &s.far} {
		total += hopNodeTime*side.read + hopCheckTime*side.checked + hopExpandTime*side.expanded
	}
	return total
}
