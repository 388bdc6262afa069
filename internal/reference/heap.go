package reference

import "github.com/graphdist/graphdist/algo/graph"

type visit[W graph.Length] struct {
	node     int32
	distance W
}

// heap is a binary heap with the nearest visit on top. container/heap would
// allocate for every push and pop.
type heap[W graph.Length] []visit[W]

func (h *heap[W]) push(v visit[W]) {
	*h = append(*h, v)
	visits, hole := *h, len(*h)-1
	for ; hole > 0 && visits[(hole-1)/2].distance > v.distance; hole = (hole - 1) / 2 {
		visits[hole] = visits[(hole-1)/2]
	}
	visits[hole] = v
}

func (h *heap[W]) pop() visit[W] {
	visits, size := *h, len(*h)-1
	top, last, hole := visits[0], visits[size], 0
	for child := 1; child < size; hole, child = child, 2*child+1 {
		if child+1 < size && visits[child+1].distance < visits[child].distance {
			child++
		}
		if last.distance <= visits[child].distance {
			break
		}
		visits[hole] = visits[child]
	}
	visits[hole], *h = last, visits[:size]
	return top
}
