package pairs

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// fetchAhead is the number of nodes whose arcs are fetched from memory together.
const fetchAhead = 16

// bfsSide is one side of a [bidirectionalBFS]. It grows by one whole level at a time,
// and its last level is its frontier.
type bfsSide struct {
	forward, backward *graph.Topology
	// marks is shared by the two sides, and each sets its own bit in the nodes that it
	// has visited. With one byte for each node, it stays in the cache.
	marks []uint8
	bit   uint8
	// Level i is queue[starts[i]:starts[i+1]], and the last runs to the end.
	queue  []int32
	starts []int32
	// frontierArcs counts the arcs of the frontier's nodes before queue[counted].
	frontierArcs int64
	counted      int
	// depth holds each visited node's level. It is filled only on demand, and recorded
	// is the number of levels filled so far.
	depth    []int32
	recorded int
	// hubs caches the hubs adjacent to the frontier, if knowsHubs is set.
	hubs      uint64
	knowsHubs bool
	// end is where the last path leaves this side.
	end int32
	// prefetched takes the result of prefetch, so that the compiler cannot drop its
	// loads.
	prefetched uint8
	// The work so far: the nodes whose arcs were read, the arcs checked by findArcTo,
	// and the arcs expanded by grow.
	read, checked, expanded int64
}

func (s *bfsSide) radius() int { return len(s.starts) - 1 }

func (s *bfsSide) frontier() []int32 { return s.queue[s.starts[s.radius()]:] }

func (s *bfsSide) holds(node int32) bool { return s.marks[node]&s.bit != 0 }

func (s *bfsSide) restart(centre int32) {
	marks, keep := s.marks, ^s.bit
	for _, node := range s.queue {
		marks[node] &= keep
	}
	marks[centre] |= s.bit
	s.queue, s.starts = append(s.queue[:0], centre), append(s.starts[:0], 0)
	s.frontierArcs, s.counted, s.recorded, s.knowsHubs = int64(s.forward.Degree(centre)), 1, 0, false
}

// countArcs continues to count the frontier's arcs, and stops once there are more than
// enough. It reports whether the whole frontier has at most that many.
func (s *bfsSide) countArcs(enough int64) bool {
	offsets, _ := s.forward.CSR()
	arcs, next := s.frontierArcs, s.counted
	for ; next < len(s.queue) && arcs <= enough; next++ {
		node := s.queue[next]
		arcs += int64(offsets[node+1] - offsets[node])
	}
	s.frontierArcs, s.counted = arcs, next
	return arcs <= enough
}

// prefetch loads the first arc of each node into the cache, and returns the marks at
// their heads. The loads do not depend on one another, so their cache misses overlap
// and take about the time of one.
func (s *bfsSide) prefetch(nodes []int32) (marks uint8) {
	offsets, heads := s.forward.CSR()
	for _, node := range nodes {
		if first := offsets[node]; first < offsets[node+1] {
			marks |= s.marks[heads[first]]
		}
	}
	s.read += int64(len(nodes))
	return marks
}

// findArcTo reports whether an arc leads from the frontier to the other side. If so,
// it records the arc in the ends of the two sides. It skips the nodes that have more
// than mostArcs arcs.
func (s *bfsSide) findArcTo(other *bfsSide, mostArcs int) bool {
	marks, wanted := s.marks, other.bit
	for nodes := range slices.Chunk(s.frontier(), fetchAhead) {
		s.prefetched |= s.prefetch(nodes)
		for _, tail := range nodes {
			all := s.forward.Neighbors(tail)
			if len(all) > mostArcs {
				continue
			}
			arcs := all
			for len(arcs) >= 4 && (marks[arcs[0]]|marks[arcs[1]]|marks[arcs[2]]|marks[arcs[3]])&wanted == 0 {
				arcs = arcs[4:]
			}
			for _, head := range arcs {
				if marks[head]&wanted != 0 {
					s.checked += int64(len(all) - len(arcs))
					s.end, other.end = tail, head
					return true
				}
			}
			s.checked += int64(len(all))
		}
	}
	return false
}

// grow adds the next level, and returns the union of the marks that it found at the
// heads of the arcs. countArcs must have counted the whole frontier first.
func (s *bfsSide) grow() (met uint8) {
	first := len(s.queue)
	room := min(int(s.frontierArcs), len(s.marks)-first+1)
	queue, end := slices.Grow(s.queue, room)[:first+room], first
	for nodes := range slices.Chunk(s.frontier(), fetchAhead) {
		met |= s.prefetch(nodes)
		for _, tail := range nodes {
			var marks uint8
			end, marks = enqueueNew(s.forward.Neighbors(tail), s.marks, s.bit, queue, end)
			met |= marks
		}
	}
	s.expanded, s.knowsHubs = s.expanded+s.frontierArcs, false
	s.queue, s.starts, s.frontierArcs, s.counted = queue[:end], append(s.starts, int32(first)), 0, first
	return met
}

// enqueueNew appends the unvisited heads to the queue. To avoid a branch, it writes
// every head and advances the end only past new ones. It must not be inlined, or its
// loop would run out of registers.
//
//go:noinline
func enqueueNew(heads []int32, marks []uint8, bit uint8, queue []int32, end int) (newEnd int, met uint8) {
	for _, head := range heads {
		mark := marks[head]
		marks[head], queue[end] = mark|bit, head
		met |= mark
		end += int((uint32(mark&bit) - 1) >> 31)
	}
	return end, met
}

// depthOf returns the level of a node of this side.
func (s *bfsSide) depthOf(node int32) int32 {
	if s.depth == nil {
		s.depth = make([]int32, s.forward.Nodes())
	}
	for ; s.recorded <= s.radius(); s.recorded++ {
		level := s.frontier()
		if s.recorded < s.radius() {
			level = s.queue[s.starts[s.recorded]:s.starts[s.recorded+1]]
		}
		for _, member := range level {
			s.depth[member] = int32(s.recorded)
		}
	}
	return s.depth[node]
}

func (s *bfsSide) appendPathBack(path []int32) []int32 {
	node := s.end
	path = append(path, node)
	depth := s.depthOf(node)
	for ; depth > 1; depth-- {
		for _, nearer := range s.backward.Neighbors(node) {
			if s.holds(nearer) && s.depth[nearer] == depth-1 {
				node = nearer
				break
			}
		}
		path = append(path, node)
	}
	if depth == 1 {
		path = append(path, s.queue[0])
	}
	return path
}
