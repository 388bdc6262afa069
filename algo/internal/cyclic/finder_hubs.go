package cyclic

import "slices"

// lookupCost is the work of a binary search among a hub's arcs, in steps.
const lookupCost = 12

// sampleHubNeighbors tries a sample of a hub's neighbours for a cycle that is one
// hop longer than the lower bound. It helps where many nodes are joined to the same
// two hubs: the search from each of them finds another at once, without following
// all of a hub's arcs.
func (f *Finder[W]) sampleHubNeighbors(at int32, adjacency *arcs[W]) {
	const stride, lowDegree = 16, 8
	s := &f.hops
	hub := s.visits[at]
	heads := adjacency.from(hub.node)
	for i := 0; i < len(heads); i += stride {
		onward := adjacency.from(heads[i])
		if s.marks[heads[i]] >= s.base || len(onward) > lowDegree {
			continue
		}
		f.Work += int64(len(onward))
		for _, node := range onward {
			if s.marks[node] <= s.base {
				continue
			}
			if met := int32(s.marks[node] - s.base); s.visits[met].branch != hub.branch && hub.depth+s.visits[met].depth+1 == s.lowerBound {
				s.add(visit{heads[i], hub.branch, hub.depth + 1, at})
				s.join(int32(len(s.visits)-1), met)
				return
			}
		}
	}
}

// lookUp searches the heads of a visit's arcs for each of the other visits that is
// in a different branch. It records the cycle that the first match closes, and
// reports whether there was one.
func (s *hopSearch) lookUp(at int32, heads, others []int32) bool {
	for _, other := range others {
		if s.visits[other].branch == s.visits[at].branch {
			continue
		}
		if _, found := slices.BinarySearch(heads, s.visits[other].node); found {
			s.join(at, other)
			return true
		}
	}
	return false
}
