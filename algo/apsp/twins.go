package apsp

// Twins are nodes of an undirected graph that have the same neighbours, not
// counting each other. Examples are the leaves of one hub, and the members of a
// clique who all have the same edges to the rest. Their rows of hops differ only in
// their own two cells, so one search serves them all. Social graphs are full of
// them.

import (
	"math/bits"

	"github.com/graphdist/graphdist/algo/graph"
)

// mostTwins is the most sources that share a search, which bounds a block's size.
const mostTwins = 16

// twins marks each node that shares the search of the node before it. Nil marks none.
type twins []bool

func (t twins) has(node int32) bool { return t != nil && t[node] }

func findTwins(t *graph.Topology) twins {
	if t.Directed() {
		return nil
	}
	marks, run := make(twins, t.Nodes()), 1
	for node := int32(1); int(node) < len(marks); node++ {
		if marks[node] = run < mostTwins && followsItsTwin(t, node); marks[node] {
			run++
		} else {
			run = 1
		}
	}
	return marks
}

// followsItsTwin reports whether node and node-1 are twins. Neighbours are sorted,
// so the two lists must be equal, except that each may have the other node at the
// same position.
func followsItsTwin(t *graph.Topology, node int32) bool {
	before, own := t.Neighbors(node-1), t.Neighbors(node)
	if len(before) != len(own) {
		return false
	}
	for i, neighbor := range own {
		if before[i] != neighbor && (before[i] != node || neighbor != node-1) {
			return false
		}
	}
	return true
}

// representatives returns the sources from first up to end that need a search of their own.
func (t twins) representatives(first, end int32) []int32 {
	representatives := make([]int32, 0, end-first)
	for node := first; node < end; node++ {
		if node == first || !t.has(node) {
			representatives = append(representatives, node)
		}
	}
	return representatives
}

// mostRows returns the most rows, twins included, that the given number of
// consecutive searches can give.
func (t twins) mostRows(searches int) int {
	representatives := append(t.representatives(0, int32(len(t))), int32(len(t)))
	most := 0
	for i, representative := range representatives {
		most = max(most, int(representatives[min(i+searches, len(representatives)-1)]-representative))
	}
	return most
}

// twinsTogether changes an order so that each node comes right after its first
// twin. It recognises twins by a hash of their neighbours, in a small table of
// recent nodes. That is enough, because twins are already near each other in the
// order, and a mistake costs only time.
func twinsTogether(t *graph.Topology, order []int32) []int32 {
	type entry struct {
		hash     uint64
		position int32
	}
	scramble := func(node int32) uint64 {
		const odd = 0x9e3779b97f4a7c15
		high, low := bits.Mul64(uint64(node+1)*odd, odd)
		return high ^ low
	}
	recent, positions := make([]entry, min(1<<12, 4<<bits.Len(uint(len(order))))), make([]int32, len(order))
	for position, node := range order {
		var hash uint64
		for _, neighbor := range t.Neighbors(node) {
			hash += scramble(neighbor)
		}
		positions[node] = int32(position)
		for _, hash := range [...]uint64{hash, hash + scramble(node)} { // twins that are not neighbours, and twins that are
			if slot := &recent[hash&uint64(len(recent)-1)]; slot.hash == hash {
				positions[node] = slot.position
			} else {
				*slot = entry{hash, positions[node]}
			}
		}
	}
	together, _ := sortByKey(order, positions)
	return together
}
