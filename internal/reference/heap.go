package reference

import "github.com/graphdist/graphdist/algo/graph"

type heapEntry[W graph.Length] struct {
	node     int32
	distance W
}

// heap is a binary min-heap, ordered by distance. It does not use container/heap, which
// would allocate for every push and pop.
type heap[W graph.Length] []heapEntry[W]

func (h *heap[W]) push(v heapEntry[W]) {
	*h = append(*h, v)
	entries, hole := *h, len(*h)-1
	for ; hole > 0 && entries[(hole-1)/2].distance > v.distance; hole = (hole - 1) / 2 {
		entries[hole] = entries[(hole-1)/2]
	}
	entries[hole] = v
}

func (h *heap[W]) pop() heapEntry[W] {
	entries, size := *h, len(*h)-1
	top, last, hole := entries[0], entries[size], 0
	for child := 1; child < size; hole, child = child, 2*child+1 {
		if child+1 < size && entries[child+1].distance < entries[child].distance {
			child++
		}
		if last.distance <= entries[child].distance {
			break
		}
		entries[hole] = entries[child]
	}
	entries[hole], *h = last, entries[:size]
	return top
}
