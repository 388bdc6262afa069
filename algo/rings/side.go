package rings

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// label is a walk between the root and a node, which does not cross the root. Its time is
// that of its arc at the node.
//
// Walks of the two sides make a cycle only if their tags differ. Where a cycle must not
// return the way it left, the tag names the walk's arc at the root: by its head if a
// cycle has three edges or more, and otherwise by its edge.
type label[W graph.Length] struct {
	length    W
	time      int64
	node, tag int32
	// older is the label that the node got before this one, or 0.
	older int32
}

// The two sides of a search.
const (
	forward = iota
	backward
)

// side is one half of a bidirectional search. It expands its labels in batches of equal length.
type side[W graph.Length] struct {
	*adjacency[W]
	direction int
	// labels[0] is the root's, and is in no node's list.
	labels []label[W]
	// newest has the latest label of each node, or 0, for both sides.
	newest [][2]int32
	// filter has a bit, which several nodes share, for each node with a label. It stays in
	// the cache while a hub's arcs are tried, where newest would not.
	filter [1 << 11]uint64
	// atRoot is the arcs that the side starts with.
	atRoot span
	// until is the last time that an arc may have.
	until int64
	// avoid is the tag of all the other side's walks, or none. isTagged is false if no
	// walk of this side needs a tag.
	avoid    int32
	isTagged bool

	// top is the length of the next batch, or infinity. All shorter labels have been expanded.
	top W
	// Labels wait in the heap or, by hops, in their own order from nextLabel on.
	usesHeap  bool
	heap      search.Heap[W]
	nextLabel int32
	// batch has the arcs of those labels of length top that have left the queue.
	batch []span
	// cost counts the labels and arcs of all batches, the unexpanded one too.
	cost int
}

// start empties the side, and gives it a first batch.
func (s *side[W]) start(root int32, arcs span, until int64) {
	s.forget()
	s.labels, s.batch = append(s.labels, label[W]{node: root}), append(s.batch[:0], arcs)
	s.top, s.nextLabel, s.cost, s.atRoot, s.until = 0, 1, arcs.size(), arcs, until
	s.heap.Clear()
	s.usesHeap = s.weights != nil
}

func (s *side[W]) forget() {
	for i := range s.labels {
		node := s.labels[i].node
		s.newest[node][s.direction], *s.filterWord(node) = 0, 0
	}
	s.labels = s.labels[:0]
}

func (s *side[W]) filterWord(node int32) *uint64 {
	return &s.filter[uint32(node)/64%uint32(len(s.filter))]
}

// has reports whether a node has a label.
func (s *side[W]) has(node int32) bool {
	return *s.filterWord(node)>>(uint32(node)%64)&1 != 0 && s.newest[node][s.direction] != 0
}

// untagged returns a tag that no walk of the other side has.
func (s *side[W]) untagged() int32 { return none - 1 - int32(s.direction) }

// isDominated reports whether the labels of l's node that are newer than the one numbered
// since leave no use for l. That takes one which is no longer and no later and has the same
// tag or none, or two such with different tags, since one of those suits any way back.
func (s *side[W]) isDominated(l *label[W], since int32) bool {
	otherTag := none
	for i := s.newest[l.node][s.direction]; i > since; i = s.labels[i].older {
		if rival := &s.labels[i]; rival.length <= l.length && rival.time <= l.time {
			if rival.tag == l.tag || rival.tag < none || otherTag != none && rival.tag != otherTag {
				return true
			}
			otherTag = rival.tag
		}
	}
	return false
}

// add puts a label into its node's list, and returns its number.
func (s *side[W]) add(l label[W]) int32 {
	number, newest := int32(len(s.labels)), &s.newest[l.node][s.direction]
	l.older, *newest = *newest, number
	*s.filterWord(l.node) |= 1 << (uint32(l.node) % 64)
	s.labels = append(s.labels, l)
	return number
}

// push adds a label, which then waits to be expanded.
func (s *side[W]) push(l label[W]) {
	if number := s.add(l); s.usesHeap {
		s.heap.Push(l.length, number)
	}
}

// shortestWith returns the shortest cycle that a label of the other side makes with one of
// this side's, or infinity.
func (s *side[W]) shortestWith(l *label[W]) W {
	shortest := graph.Infinity[W]()
	for i := s.newest[l.node][s.direction]; i != 0; i = s.labels[i].older {
		if own := &s.labels[i]; own.tag != l.tag && own.time <= ^l.time {
			shortest = min(shortest, own.length+l.length)
		}
	}
	return shortest
}

// waiting returns the length of the next label in the queue, or infinity.
func (s *side[W]) waiting() W {
	switch {
	case s.usesHeap && s.heap.Len() > 0:
		return s.heap.Min().Key
	case !s.usesHeap && int(s.nextLabel) < len(s.labels):
		return s.labels[s.nextLabel].length
	}
	return graph.Infinity[W]()
}

// pop takes the next label from the queue.
func (s *side[W]) pop() (number int32) {
	if s.usesHeap {
		_, number = s.heap.Pop()
		return number
	}
	s.nextLabel++
	return s.nextLabel - 1
}

// onward returns the arcs that may extend a label.
func (s *side[W]) onward(number int32) span {
	l := &s.labels[number]
	arcs := s.between(l.node, l.time, s.until)
	arcs.label = number
	return arcs
}
