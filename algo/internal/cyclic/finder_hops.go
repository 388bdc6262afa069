package cyclic

import (
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// visit is a node that a breadth-first search has reached.
type visit struct {
	node, branch, depth int32
	parent              int32 // an index of visits
}

// frontier is the BFS level that one side expands next.
type frontier struct {
	visits []int32 // indices of hopSearch.visits
	depth  int32
	// volume is the number of their arcs, or 0 until it is needed.
	volume int64
}

// hopSearch is the scratch space of a breadth-first [Finder].
type hopSearch struct {
	// A node has been visited if its mark is at least base, and its visit is then
	// visits[mark-base]. So raising base clears all marks at once.
	marks  []uint32
	base   uint32
	visits []visit

	forward, backward frontier
	batch             batch
	hubs              []int32
	volumes           []int64 // the arcs at each branch's frontier
	// No cycle through the root has fewer hops than lowerBound. The shortest seen
	// so far has shortest hops, and is closed by an arc between the two visits in
	// ends.
	lowerBound, shortest int32
	ends                 [2]int32
}

const noCycle = math.MaxInt32

func (s *hopSearch) start(root int32, nodes int) {
	s.base += uint32(len(s.visits))
	if s.marks == nil || s.base > math.MaxUint32-uint32(nodes) {
		s.marks, s.base = make([]uint32, nodes), 1
	}
	s.visits, s.lowerBound, s.shortest = s.visits[:0], 3, noCycle
	s.add(visit{node: root, branch: none})
}

func (s *hopSearch) add(v visit) {
	s.marks[v.node] = s.base + uint32(len(s.visits))
	s.visits = append(s.visits, v)
}

// setFrontier makes the visits from index first on the side's frontier.
func (s *hopSearch) setFrontier(side *frontier, first int, depth int32) {
	count := len(s.visits) - first
	visits := slices.Grow(side.visits[:0], count)[:count]
	for i := range visits {
		visits[i] = int32(first + i)
	}
	*side = frontier{visits: visits, depth: depth}
}

func (f *Finder[W]) searchHops(root int32, limit W) Outcome[W] {
	if f.findByIntersection(root) {
		return Outcome[W]{W(len(f.Cycle)), W(len(f.Cycle))}
	}
	s, core := &f.hops, f.core
	branched := f.seedHops(root)
	// Every node of a core is on a cycle, so the sides meet before either runs out
	// of nodes.
	for ; s.lowerBound < s.shortest && W(s.lowerBound) <= limit; s.lowerBound++ {
		side, other, adjacency := &s.forward, &s.backward, &core.out
		if branched && s.backward.depth == s.forward.depth {
			f.chooseBackwardBranch()
		} else if f.backwardIsCheaper() {
			side, other, adjacency = &s.backward, &s.forward, &core.in
		}
		if !f.expand(side, other, adjacency, branched) {
			break
		}
	}
	f.Cycle = f.Cycle[:0]
	if s.shortest == noCycle {
		return Outcome[W]{graph.Infinity[W](), W(s.lowerBound)}
	}
	out, back := s.ends[0], s.ends[1]
	if s.visits[out].branch == backwardBranch {
		out, back = back, out
	}
	f.Cycle = append(s.appendPathToRoot(f.Cycle, out), root)
	slices.Reverse(f.Cycle)
	f.Cycle = s.appendPathToRoot(f.Cycle, back)
	return Outcome[W]{W(s.shortest), W(min(s.lowerBound, s.shortest))}
}

func (s *hopSearch) appendPathToRoot(nodes []int32, at int32) []int32 {
	for ; at != 0; at = s.visits[at].parent {
		nodes = append(nodes, s.visits[at].node)
	}
	return nodes
}

// seedHops visits the root's neighbours, which are the first frontier of each side.
// It reports whether the forward side has several branches.
func (f *Finder[W]) seedHops(root int32) (branched bool) {
	s, core := &f.hops, f.core
	s.start(root, core.Nodes())
	outward, inward := core.out.from(root), core.in.from(root)
	if !core.Directed() {
		outward, inward = outward[1:], outward[:1]
		branched = len(outward) > 1
	}
	f.Work += int64(len(outward) + len(inward))
	branch := forwardBranch
	for _, head := range outward {
		if s.add(visit{node: head, branch: branch, depth: 1}); branched {
			branch++
		}
	}
	s.volumes = slices.Grow(s.volumes[:0], int(branch))[:branch]
	s.setFrontier(&s.forward, 1, 1)
	for _, tail := range inward {
		if mark := s.marks[tail]; mark >= s.base {
			s.join(int32(mark-s.base), 0)
			break
		}
		s.add(visit{node: tail, branch: backwardBranch, depth: 1})
	}
	s.setFrontier(&s.backward, 1+len(outward), 1)
	return branched
}

// chooseBackwardBranch makes the branch whose frontier has the most arcs the
// backward side. While all branches are equally deep, any of them can be that side.
func (f *Finder[W]) chooseBackwardBranch() {
	s := &f.hops
	all := append(s.forward.visits, s.backward.visits...)
	clear(s.volumes)
	heaviest := backwardBranch
	for _, at := range all {
		v := &s.visits[at]
		if s.volumes[v.branch] += f.core.out.degree(v.node); s.volumes[v.branch] > s.volumes[heaviest] {
			heaviest = v.branch
		}
	}
	s.forward.visits, s.backward.visits, s.backward.volume = all[:0], s.backward.visits[:0], s.volumes[heaviest]
	for _, at := range all {
		if s.visits[at].branch == heaviest {
			s.backward.visits = append(s.backward.visits, at)
		} else {
			s.forward.visits = append(s.forward.visits, at)
		}
	}
}

// backwardIsCheaper reports whether the backward frontier has fewer arcs than the
// forward one. It counts the arcs of the smaller frontier first. If the other has
// more nodes than that, it need not count the other's arcs.
func (f *Finder[W]) backwardIsCheaper() bool {
	backward, forward := &f.hops.backward, &f.hops.forward
	if len(backward.visits) < len(forward.visits) {
		volume := f.volume(backward, &f.core.in)
		return volume < int64(len(forward.visits)) || volume < f.volume(forward, &f.core.out)
	}
	volume := f.volume(forward, &f.core.out)
	return volume > int64(len(backward.visits)) && volume > f.volume(backward, &f.core.in)
}

func (f *Finder[W]) volume(l *frontier, adjacency *arcs[W]) int64 {
	if l.volume == 0 {
		visits, offsets, volume := f.hops.visits, adjacency.offsets, uint32(0)
		for _, at := range l.visits {
			volume += offsets[visits[at].node+1] - offsets[visits[at].node]
		}
		l.volume = int64(volume)
	}
	return l.volume
}

// expand advances a side by one level. It returns false if the search is over: it
// has found a cycle that is certainly the shortest, or it must stop.
//
// Most searches end within their last level, so the arcs of hubs, the nodes of very
// high degree, are followed last. Before that, the few nodes that would close a
// cycle are looked up among each hub's arcs by binary search, which is cheaper than
// following them all.
func (f *Finder[W]) expand(side, other *frontier, adjacency *arcs[W], branched bool) bool {
	s := &f.hops
	var siblings []int32
	if branched && side.depth == other.depth {
		siblings = side.visits
	}
	fresh, lookups := len(s.visits), lookupCost*(len(other.visits)+len(siblings))
	s.hubs = s.hubs[:0]
	for waiting := side.visits; len(waiting) > 0; {
		at, taken := waiting[0], s.batch.fill(s.visits, waiting, adjacency.offsets, adjacency.heads)
		if taken > 0 {
			f.Work += s.followBatch(waiting)
		} else if heads := adjacency.from(s.visits[at].node); len(heads) > lookups {
			s.hubs = append(s.hubs, at)
			f.Work += int64(lookups)
			if s.lookUp(at, heads, other.visits) || s.lookUp(at, heads, siblings) {
				return false
			}
		} else {
			f.Work += s.follow(at, heads)
		}
		if waiting = waiting[max(taken, 1):]; s.shortest == s.lowerBound || f.mustStop() {
			return false
		}
	}
	// It is now certain that no cycle is as short as the lower bound, so one that
	// is a hop longer also ends the search.
	for i := 0; i < len(s.hubs) && s.shortest > s.lowerBound+1; i++ {
		f.sampleHubNeighbors(s.hubs[i], adjacency)
	}
	if s.shortest == s.lowerBound+1 {
		s.lowerBound++
		return false
	}
	for _, at := range s.hubs {
		if f.Work += s.follow(at, adjacency.from(s.visits[at].node)); f.mustStop() {
			return false
		}
	}
	s.setFrontier(side, fresh, side.depth+1)
	return true
}

// follow follows a visit's arcs, until one closes a cycle as short as the lower
// bound. It returns how many it followed.
func (s *hopSearch) follow(at int32, heads []int32) int64 {
	marks, base, from := s.marks, s.base, s.visits[at]
	for i, head := range heads {
		if marks[head] < base {
			s.add(visit{head, from.branch, from.depth + 1, at})
		} else if met := int32(marks[head] - base); met != 0 && s.visits[met].branch != from.branch {
			if s.join(at, met); s.shortest == s.lowerBound {
				return int64(i + 1)
			}
		}
	}
	return int64(len(heads))
}

// join notes the cycle that an arc between two visits closes, if it is the shortest yet.
func (s *hopSearch) join(a, b int32) {
	if hops := s.visits[a].depth + s.visits[b].depth + 1; hops < s.shortest {
		s.shortest, s.ends = hops, [2]int32{a, b}
	}
}
