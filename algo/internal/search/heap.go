package search

import "github.com/graphdist/graphdist/algo/graph"

// Entry is a node waiting in a [Heap].
type Entry[W graph.Length] struct {
	Key  W
	Node int32
}

const heapArity = 4

// Heap is a min-heap without decrease-key: push a node again and skip its
// stale entries as they come out. The zero value is empty.
type Heap[W graph.Length] struct {
	entries []Entry[W]
}

// Len returns the number of entries.
func (h *Heap[W]) Len() int { return len(h.entries) }

// Clear empties the heap and keeps its memory.
func (h *Heap[W]) Clear() { h.entries = h.entries[:0] }

// Min returns the least entry of a heap that is not empty.
func (h *Heap[W]) Min() Entry[W] { return h.entries[0] }

// Push adds an entry.
func (h *Heap[W]) Push(key W, node int32) {
	h.entries = append(h.entries, Entry[W]{})
	entries := h.entries
	hole := len(entries) - 1
	for hole > 0 {
		parent := (hole - 1) / heapArity
		if entries[parent].Key <= key {
			break
		}
		entries[hole] = entries[parent]
		hole = parent
	}
	entries[hole] = Entry[W]{key, node}
}

// Pop removes the least entry of a heap that is not empty.
func (h *Heap[W]) Pop() (key W, node int32) {
	size := len(h.entries) - 1
	top, last := h.entries[0], h.entries[size]
	entries := h.entries[:size]
	h.entries = entries
	if size == 0 {
		return top.Key, top.Node
	}
	oneIf := func(condition bool) int {
		if condition {
			return 1
		}
		return 0
	}
	hole := 0
	for first := 1; first < size; first = hole*heapArity + 1 {
		least := first
		if first+heapArity <= size {
			// The least child is chosen by arithmetic, because branches would be
			// mispredicted half the time.
			children := (*[heapArity]Entry[W])(entries[first:])
			left, right := oneIf(children[1].Key < children[0].Key), 2+oneIf(children[3].Key < children[2].Key)
			least += left + (right-left)&-oneIf(children[right].Key < children[left].Key)
		} else {
			for child := first + 1; child < size; child++ {
				if entries[child].Key < entries[least].Key {
					least = child
				}
			}
		}
		if last.Key <= entries[least].Key {
			break
		}
		entries[hole] = entries[least]
		hole = least
	}
	entries[hole] = last
	return top.Key, top.Node
}
