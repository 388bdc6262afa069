package cyclic

import (
	"encoding/binary"
	"slices"
)

const (
	// fewArcs is the most that a node of a batch has. No such node is a hub.
	fewArcs = lookupCost
	// batchArcs fill a batch. More would be wasted where a search ends inside it.
	batchArcs = 64
)

// batch holds the arcs of several visits of low degree in one row. A loop over
// each one's own arcs would end at a mispredicted branch, which takes longer
// than the arcs do.
type batch struct {
	heads [batchArcs + fewArcs]int32
	// tails holds the place of each arc's visit among those of the batch.
	tails [batchArcs + 16]uint8
	size  int
}

// fill takes the first of the waiting visits, as long as they have few arcs, and returns how many.
func (b *batch) fill(visits []visit, waiting []int32, offsets []uint32, heads []int32) (taken int) {
	size := 0
	for ; taken < len(waiting) && size < batchArcs; taken++ {
		node := visits[waiting[taken]].node
		first, end := int(offsets[node]), int(offsets[node+1])
		if end-first > fewArcs || first+fewArcs > len(heads) {
			break
		}
		// Copies of a fixed size need no loop. The next visit overwrites the excess.
		own, places := [fewArcs]int32(heads[first:]), uint64(taken)*0x0101010101010101
		*(*[fewArcs]int32)(b.heads[size:]) = own
		binary.LittleEndian.PutUint64(b.tails[size:], places)
		binary.LittleEndian.PutUint64(b.tails[size+8:], places)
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
