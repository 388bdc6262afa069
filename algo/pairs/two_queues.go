package pairs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Seconds for each step of a search by hops.
const (
	hopPairSeconds  = 100e-9
	hopLookSeconds  = 1.2e-9
	hopEnterSeconds = 5e-9
)

// twoQueues is the two-sided search by hops. Before a side takes in its next
// level, it only looks whether that level touches the other side. The last and
// largest level is therefore never written, and seldom read to its end.
type twoQueues[W graph.Length] struct {
	graph     *graph.Graph[W]
	limit     W
	root, far levels
	// marks has a bit for each side. One byte a node keeps it in the cache.
	marks []uint8
	// The last path runs from the root to rootEnd, and on from farEnd.
	rootEnd, farEnd int32
	// Since the root's side last grew, this many pairs have taken this much work.
	pairsSince, workSince int64

	pairs, looked, entered int64
}

// levels is one side of the search: a ball that grows by whole levels.
type levels struct {
	along, against *graph.Topology
	bit            uint8
	// Level i is queue[starts[i]:starts[i+1]], and the last runs to the end.
	queue  []int32
	starts []int32
	// frontierArcs is the number of arcs that leave the last level.
	frontierArcs int64
	// depth is written only on demand, and holds for the first recorded levels.
	depth    []int32
	recorded int
}

func newTwoQueues[W graph.Length](g *graph.Graph[W], limit W) *twoQueues[W] {
	return &twoQueues[W]{graph: g, limit: limit, marks: make([]uint8, g.Nodes()), root: levels{bit: 1}, far: levels{bit: 2}}
}

func (s *twoQueues[W]) start(root int32, inward bool) {
	out, in := &s.graph.Topology, &s.graph.Reverse().Topology
	if inward {
		out, in = in, out
	}
	s.root.along, s.root.against, s.far.along, s.far.against = out, in, in, out
	s.root.restart(s.marks, root)
	s.pairsSince, s.workSince = 0, 0
}

func (s *twoQueues[W]) distance(ctx context.Context, node int32, more int) W {
	s.pairs++
	// Grow the shared side ahead of need once the pairs to come would repay it.
	if s.workSince*int64(more) > 4*s.root.frontierArcs*s.pairsSince && s.root.frontierArcs > 0 && W(s.root.radius()) < s.limit {
		s.grow(&s.root)
	}
	s.far.restart(s.marks, node)
	if s.marks[node]&s.root.bit != 0 {
		s.rootEnd, s.farEnd = node, node
		return W(s.root.depthOf(node))
	}
	before := s.looked + s.entered
	hops := s.meet(ctx)
	s.pairsSince++
	s.workSince += s.looked + s.entered - before
	return hops
}

func (s *twoQueues[W]) meet(ctx context.Context) W {
	for hops := W(s.root.radius() + 1); hops <= s.limit; hops++ {
		side, other := &s.far, &s.root
		if other.frontierArcs < side.frontierArcs {
			side, other = other, side
		}
		if side.frontierArcs == 0 || side.frontierArcs > 1<<10 && ctx.Err() != nil {
			break
		}
		tail, head, looked := side.touch(s.marks, other.bit)
		s.looked += looked
		if tail >= 0 {
			s.rootEnd, s.farEnd = tail, head
			if side == &s.far {
				s.rootEnd, s.farEnd = head, tail
			}
			return hops
		}
		if hops+1 <= s.limit {
			s.grow(side)
		}
	}
	return graph.Infinity[W]()
}

func (s *twoQueues[W]) grow(side *levels) {
	s.entered += side.frontierArcs
	side.grow(s.marks)
	if side == &s.root {
		s.pairsSince, s.workSince = 0, 0
	}
}

func (s *twoQueues[W]) path() []int32 {
	path := make([]int32, 0, s.root.radius()+s.far.radius()+2)
	path = s.root.appendPathBack(path, s.marks, s.rootEnd)
	slices.Reverse(path)
	if s.farEnd == s.rootEnd {
		return path
	}
	return s.far.appendPathBack(path, s.marks, s.farEnd)
}

func (s *twoQueues[W]) seconds() float64 {
	return hopPairSeconds*float64(s.pairs) + hopLookSeconds*float64(s.looked) + hopEnterSeconds*float64(s.entered)
}

func (l *levels) radius() int { return len(l.starts) - 1 }

func (l *levels) frontier() []int32 { return l.queue[l.starts[l.radius()]:] }

func (l *levels) restart(marks []uint8, centre int32) {
	keep := ^l.bit
	for _, node := range l.queue {
		marks[node] &= keep
	}
	marks[centre] |= l.bit
	l.queue, l.starts = append(l.queue[:0], centre), append(l.starts[:0], 0)
	l.frontierArcs, l.recorded = int64(l.along.Degree(centre)), 0
}

// touch returns an arc from the frontier to a node with the wanted mark, or a
// tail of -1, and the number of arcs that it looked at.
func (l *levels) touch(marks []uint8, wanted uint8) (tail, head int32, looked int64) {
	offsets, heads := l.along.CSR()
	for _, tail := range l.frontier() {
		arcs := heads[offsets[tail]:offsets[tail+1]]
		for i, head := range arcs {
			if marks[head]&wanted != 0 {
				return tail, head, looked + int64(i)
			}
		}
		looked += int64(len(arcs))
	}
	return -1, -1, looked
}

func (l *levels) grow(marks []uint8) {
	offsets, heads := l.along.CSR()
	first := len(l.queue)
	// Every head is written and only new ones are kept, which spares a branch.
	room := min(int(l.frontierArcs), len(marks)-first+1)
	queue := slices.Grow(l.queue, room)[:first+room]
	end, bit, shift := first, l.bit, l.bit>>1&1
	for _, tail := range l.frontier() {
		for _, head := range heads[offsets[tail]:offsets[tail+1]] {
			mark := marks[head]
			marks[head] = mark | bit
			queue[end] = head
			end += int(^mark >> shift & 1)
		}
	}
	var arcs uint32
	for _, node := range queue[first:end] {
		arcs += offsets[node+1] - offsets[node]
	}
	l.queue, l.starts, l.frontierArcs = queue[:end], append(l.starts, int32(first)), int64(arcs)
}

// depthOf returns the level of a node of this side.
func (l *levels) depthOf(node int32) int32 {
	if l.depth == nil {
		l.depth = make([]int32, l.along.Nodes())
	}
	for ; l.recorded <= l.radius(); l.recorded++ {
		level := l.queue[l.starts[l.recorded]:]
		if l.recorded < l.radius() {
			level = l.queue[l.starts[l.recorded]:l.starts[l.recorded+1]]
		}
		for _, member := range level {
			l.depth[member] = int32(l.recorded)
		}
	}
	return l.depth[node]
}

func (l *levels) appendPathBack(path []int32, marks []uint8, node int32) []int32 {
	path = append(path, node)
	depth := l.depthOf(node)
	for ; depth > 1; depth-- {
		for _, nearer := range l.against.Neighbors(node) {
			if marks[nearer]&l.bit != 0 && l.depth[nearer] == depth-1 {
				node = nearer
				break
			}
		}
		path = append(path, node)
	}
	if depth == 1 {
		path = append(path, l.queue[0])
	}
	return path
}
