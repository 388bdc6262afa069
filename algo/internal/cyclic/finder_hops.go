package cyclic

import (
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// The branch of the home side, and of a directed search's away side. The
// branches of an undirected search's away side count on from there.
const (
	homeBranch int32 = iota
	awayBranch
)

// visit is a node that a breadth-first search has reached.
type visit struct {
	node, branch int32
	parent       int32 // an index of visits
}

// level is the visits that one side expands next.
type level struct {
	first, end int
	depth      int
	// volume is the number of their arcs, or 0 until it is needed.
	volume int64
}

// hopSearch is the scratch space of a breadth-first [Finder].
type hopSearch struct {
	// A node's visit is visits[mark-base]. Raising base forgets them all.
	marks  []uint32
	base   uint32
	visits []visit
	// The shortest cycle seen has this many hops and joins these two visits.
	shortest         int
	awayEnd, homeEnd int32
}

func (s *hopSearch) start(root int32, nodes int) {
	s.base += uint32(len(s.visits))
	if s.marks == nil || s.base > math.MaxUint32-uint32(nodes) {
		s.marks, s.base = make([]uint32, nodes), 1
	}
	s.visits, s.shortest = s.visits[:0], math.MaxInt
	s.add(visit{node: root})
}

func (s *hopSearch) add(v visit) {
	s.marks[v.node] = s.base + uint32(len(s.visits))
	s.visits = append(s.visits, v)
}

func (f *Finder[W]) searchHops(root int32, limit W, deadline int64) Outcome[W] {
	s, core := &f.hops, f.core
	away, home := f.seedHops(root)
	branched := !core.Graph.Directed() && away.end-away.first > 1
	floor := min(s.shortest, 3)
	// The sides of a core's node always meet, so neither runs out of nodes.
	for floor < s.shortest && W(floor) <= limit && f.Work <= deadline {
		side, other, way := &away, &home, &core.out
		if (!branched || home.depth < away.depth) && f.volume(&home, &core.in) < f.volume(&away, &core.out) {
			side, other, way = &home, &away, &core.in
		}
		if !f.expand(side, other, way, floor, deadline) {
			break
		}
		floor++
	}
	f.Cycle = f.Cycle[:0]
	if s.shortest == math.MaxInt {
		return Outcome[W]{graph.Infinity[W](), W(floor)}
	}
	for at := s.awayEnd; at != 0; at = s.visits[at].parent {
		f.Cycle = append(f.Cycle, s.visits[at].node)
	}
	f.Cycle = append(f.Cycle, root)
	slices.Reverse(f.Cycle)
	for at := s.homeEnd; at != 0; at = s.visits[at].parent {
		f.Cycle = append(f.Cycle, s.visits[at].node)
	}
	return Outcome[W]{W(s.shortest), W(min(floor, s.shortest))}
}

// seedHops visits the root's neighbours, which are the first level of each side.
func (f *Finder[W]) seedHops(root int32) (away, home level) {
	s, core := &f.hops, f.core
	s.start(root, core.Graph.Nodes())
	if core.Graph.Directed() {
		for _, head := range core.out.from(root) {
			s.add(visit{node: head, branch: awayBranch})
		}
		away = level{first: 1, end: len(s.visits), depth: 1}
		for _, tail := range core.in.from(root) {
			if mark := s.marks[tail]; mark >= s.base {
				s.shortest, s.awayEnd, s.homeEnd = 2, int32(mark-s.base), 0
				break
			}
			s.add(visit{node: tail, branch: homeBranch})
		}
	} else {
		neighbor := f.homeNeighbor(root)
		for i, head := range core.out.from(root) {
			if head != neighbor {
				s.add(visit{node: head, branch: awayBranch + int32(i)})
			}
		}
		away = level{first: 1, end: len(s.visits), depth: 1}
		s.add(visit{node: neighbor, branch: homeBranch})
	}
	f.Work += int64(len(s.visits))
	return away, level{first: away.end, end: len(s.visits), depth: 1}
}

func (f *Finder[W]) volume(l *level, way *arcs[W]) int64 {
	if l.volume == 0 {
		for _, v := range f.hops.visits[l.first:l.end] {
			l.volume += way.degree(v.node)
		}
	}
	return l.volume
}

// expand moves a side one level on. It gives up, and returns false, at a cycle
// as short as floor or at the deadline.
func (f *Finder[W]) expand(side, other *level, way *arcs[W], floor int, deadline int64) bool {
	s := &f.hops
	marks, base, fresh := s.marks, s.base, len(s.visits)
	for at := side.first; at < side.end; at++ {
		if f.Work > deadline {
			return false
		}
		branch, heads := s.visits[at].branch, way.from(s.visits[at].node)
		for i, head := range heads {
			if marks[head] < base {
				s.add(visit{head, branch, int32(at)})
				continue
			}
			met := int32(marks[head] - base)
			if met == 0 || s.visits[met].branch == branch {
				continue
			}
			hops := 2*side.depth + 1
			if branch == homeBranch || s.visits[met].branch == homeBranch {
				hops = side.depth + other.depth + 1
			} else if int(met) >= fresh {
				hops++
			}
			if s.join(int32(at), met, hops); hops <= floor {
				f.Work += int64(i)
				return false
			}
		}
		f.Work += int64(len(heads))
	}
	*side = level{first: fresh, end: len(s.visits), depth: side.depth + 1}
	return true
}

// join notes the cycle that an arc between two visits closes, if it is the shortest yet.
func (s *hopSearch) join(from, to int32, hops int) {
	if hops >= s.shortest {
		return
	}
	if s.visits[from].branch == homeBranch {
		from, to = to, from
	}
	s.shortest, s.awayEnd, s.homeEnd = hops, from, to
}
