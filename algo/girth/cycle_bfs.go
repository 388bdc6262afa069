package girth

import "slices"

// These are the values of cycleBFS.parents that are not nodes.
const (
	unseen  int32 = -1
	removed int32 = -2
)

// cycleBFS is Itai and Rodeh's breadth-first search. It ends at the first non-tree
// edge, which closes a cycle, and so follows O(n) arcs. If a cycle of length g
// passes within r of the root, the search closes one of at most 2r + 2⌈g/2⌉.
type cycleBFS struct {
	offsets []uint32
	heads   []int32
	parents []int32
	// queue[:ends[depth]] are the nodes within that depth.
	queue []int32
	ends  []int
	// work counts the arcs followed by all searches so far.
	work int64
}

func newCycleBFS(offsets []uint32, heads []int32) *cycleBFS {
	return &cycleBFS{offsets: offsets, heads: heads, parents: slices.Repeat([]int32{unseen}, len(offsets)-1)}
}

func (s *cycleBFS) nodes() int { return len(s.offsets) - 1 }

func (s *cycleBFS) start(root int32) {
	for _, node := range s.queue {
		if s.parents[node] != removed {
			s.parents[node] = unseen
		}
	}
	s.parents[root] = root
	s.queue, s.ends = append(s.queue[:0], root), append(s.ends[:0], 1)
}

// depth returns the depth of the last complete level.
func (s *cycleBFS) depth() int { return len(s.ends) - 1 }

func (s *cycleBFS) lastLevel() []int32 {
	if depth := s.depth(); depth > 0 {
		return s.queue[s.ends[depth-1]:s.ends[depth]]
	}
	return s.queue[:1]
}

// exhausted reports whether the search has covered a whole component, which then
// has no cycle.
func (s *cycleBFS) exhausted() bool { return len(s.lastLevel()) == 0 }

// step adds a level to the tree. If it meets a non-tree edge, it stops and returns
// the cycle which that closes.
func (s *cycleBFS) step() []int32 {
	for _, node := range s.lastLevel() {
		heads := s.heads[s.offsets[node]:s.offsets[node+1]]
		s.work += int64(len(heads))
		for _, head := range heads {
			switch parent := s.parents[head]; {
			case parent == unseen:
				s.parents[head] = node
				s.queue = append(s.queue, head)
			case parent != removed && head != s.parents[node]:
				return s.cycleThrough(node, head)
			}
		}
	}
	s.ends = append(s.ends, len(s.queue))
	return nil
}

// cycleThrough returns the cycle that an edge closes with the tree.
func (s *cycleBFS) cycleThrough(a, b int32) []int32 {
	up, down := s.pathToRoot(a), s.pathToRoot(b)
	for len(up) > 1 && len(down) > 1 && up[len(up)-2] == down[len(down)-2] {
		up, down = up[:len(up)-1], down[:len(down)-1]
	}
	slices.Reverse(up)
	return append(up, down[:len(down)-1]...)
}

func (s *cycleBFS) pathToRoot(node int32) []int32 {
	path := []int32{node}
	for ; s.parents[node] != node; node = s.parents[node] {
		path = append(path, s.parents[node])
	}
	return path
}

// firstCycle searches from root, and returns the first cycle that it closes, or
// nil. It gives up at the depth where a cycle might no longer be shorter than
// toBeat.
func (s *cycleBFS) firstCycle(root int32, toBeat int) []int32 {
	for s.start(root); 2*s.depth()+2 < toBeat && !s.exhausted(); {
		if cycle := s.step(); cycle != nil {
			return cycle
		}
	}
	return nil
}
