package cyclic

import (
	"encoding/binary"
	"slices"
)

const (
	// fewArcs is the highest degree of a node in a batch. It is too low for the
	// node to be treated as a hub.
	fewArcs = lookupCost
	// A batch is full at batchArcs arcs. A larger one would waste work when the
	// search ends inside it.
	batchArcs = 64
)

// batch holds the arcs of several visited nodes of low degree in one array, so that
// one loop can follow them all. A loop for each node would end in a mispredicted
// branch, which takes longer than following its few arcs.
type batch struct {
	heads [batchArcs + fewArcs]int32
	// tails gives, for each arc, the index of its tail among the batch's visits.
	tails [batchArcs + 16]uint8
	size  int
}

// fill takes visits from the start of waiting, until the batch is full or it meets
// one with too many arcs. It returns how many it took.
func (b *batch) fill(visits []visit, waiting []int32, offsets []uint32, heads []int32) (taken int) {
	size := 0
	for ; taken < len(waiting) && size < batchArcs; taken++ {
		node := visits[waiting[taken]].node
		first, end := int(offsets[node]), int(offsets[node+1])
		if end-first > fewArcs || first+fewArcs > len(heads) {
			break
		}
		// Copies of a fixed size need no loop. The next visit overwrites the excess.
		own, positions := [fewArcs]int32(heads[first:]), uint64(taken)*0x0101010101010101
		*(*[fewArcs]int32)(b.heads[size:]) = own
		binary.LittleEndian.PutUint64(b.tails[size:], positions)
		binary.LittleEndian.PutUint64(b.tails[size+8:], positions)
		size += end - first
	}
	b.size = size
	return taken
}

// followBatch is [hopSearch.follow] for the batch that was filled from waiting.
func (s *hopSearch) followBatch(waiting []int32) int64 {
	b, count := &s.batch, len(s.visits)
	marks, base, visits := s.marks, s.base, slices.Grow(s.visits, b.size)[:count+b.size]
	s.visits = visits
	for i, head := range b.heads[:b.size] {
		at := waiting[b.tails[i]]
		from := &visits[at]
		if mark := marks[head]; mark < base {
			marks[head], visits[count] = base+uint32(count), visit{head, from.branch, from.depth + 1, at}
			count++
		} else if met := int32(mark - base); met != 0 && visits[met].branch != from.branch {
			if s.join(at, met); s.shortest == s.lowerBound {
				s.visits = s.visits[:count]
				return int64(i + 1)
			}
		}
	}
	s.visits = s.visits[:count]
	return int64(b.size)
}
