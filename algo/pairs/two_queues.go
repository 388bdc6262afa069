package pairs

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Seconds for each step of a search by hops.
const (
	hopPairSeconds  = 150e-9
	hopNodeSeconds  = 25e-9
	hopLookSeconds  = 1e-9
	hopEnterSeconds = 3e-9
)

// twoQueues is the two-sided search by hops. Where the sides are likely to
// touch, it only looks along a frontier's arcs, so the last and largest level is
// never written, and seldom read to its end.
type twoQueues[W graph.Length] struct {
	graph     *graph.Graph[W]
	limit     W
	root, far levels
	// hubs may be nil. between holds the one, if any, that joins the sides of the last path.
	hubs    *hubs
	between []int32
	// Since the root's side last grew, this many pairs have followed this many arcs.
	pairsSince, arcsSince int64
	pairs                 int64
}

func newTwoQueues[W graph.Length](g *graph.Graph[W], limit W, known *hubs) *twoQueues[W] {
	marks := make([]uint8, g.Nodes())
	return &twoQueues[W]{graph: g, limit: limit, hubs: known, root: levels{marks: marks, bit: 1}, far: levels{marks: marks, bit: 2}}
}

func (s *twoQueues[W]) start(root int32, inward bool) {
	out, in := &s.graph.Topology, &s.graph.Reverse().Topology
	if inward {
		out, in = in, out
	}
	s.root.along, s.root.against, s.far.along, s.far.against = out, in, in, out
	s.root.restart(root)
	s.pairsSince, s.arcsSince = 0, 0
}

func (s *twoQueues[W]) distance(ctx context.Context, node int32, more int) W {
	s.pairs, s.between = s.pairs+1, s.between[:0]
	// Grow the shared side ahead of need once the pairs to come would repay it.
	if s.pairsSince > 0 && more > 1 && W(s.root.radius()) < s.limit {
		if worth := s.arcsSince * int64(more) / (4 * s.pairsSince); s.root.weigh(worth) && s.root.frontierArcs > 0 {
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

func (s *twoQueues[W]) meet(ctx context.Context) W {
	for hops := W(s.root.radius() + 1); hops <= s.limit; hops++ {
		side, other := s.lighterSide()
		if side.frontierArcs == 0 || side.frontierArcs > 1<<10 && ctx.Err() != nil {
			break
		}
		bridged, mostArcs := false, math.MaxInt
		if h := s.hubs; h != nil && side.frontierArcs >= max(h.worthFrom, int64(len(other.frontier()))) {
			if h.touch(side, other) || h.touch(other, side) {
				return hops
			}
			bridged, mostArcs = h.around(side)&h.around(other) != 0, h.smallestDegree
		}
		// In a random graph, this ratio is the number of arcs between the frontiers.
		likely := float64(side.frontierArcs)*float64(other.frontierArcs)/float64(s.graph.Arcs()) > 0.25
		switch last := hops+1 > s.limit; {
		case (likely || bridged || last) && side.touch(other, mostArcs):
			return hops
		case last:
			return graph.Infinity[W]()
		case bridged:
			s.between = append(s.between, s.hubs.bridge(side, other))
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

// lighterSide returns first the side whose frontier has fewer arcs. It counts
// those of the other only as far as it must.
func (s *twoQueues[W]) lighterSide() (lighter, other *levels) {
	lighter, other = &s.far, &s.root
	for {
		if other.frontierArcs < lighter.frontierArcs {
			lighter, other = other, lighter
		}
		if lighter.weigh(4*other.frontierArcs) && lighter.frontierArcs <= other.frontierArcs {
			return lighter, other
		}
	}
}

func (s *twoQueues[W]) grow(side *levels) (met uint8) {
	if side == &s.root {
		s.pairsSince, s.arcsSince = 0, 0
	}
	return side.grow()
}

func (s *twoQueues[W]) path() []int32 {
	path := s.root.appendPathBack(make([]int32, 0, s.root.radius()+s.far.radius()+3))
	slices.Reverse(path)
	if s.far.end == s.root.end {
		path = path[:len(path)-1]
	}
	return s.far.appendPathBack(append(path, s.between...))
}

func (s *twoQueues[W]) arcs() int64 {
	return s.root.looked + s.root.entered + s.far.looked + s.far.entered
}

func (s *twoQueues[W]) seconds() float64 {
	seconds := hopPairSeconds * float64(s.pairs)
	for _, side := range []*levels{&s.root, &s.far} {
		seconds += hopNodeSeconds*float64(side.read) + hopLookSeconds*float64(side.looked) + hopEnterSeconds*float64(side.entered)
	}
	return seconds
}
