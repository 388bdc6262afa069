package apsp

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// spreader carries the estimates in a row on along edges: Dijkstra's search from
// a source that has a shortcut to each node.
type spreader[T hops.Count] struct {
	graph   *graph.Topology
	horizon T
	heap    search.Heap[int64]
}

// offer reaches node by one edge from an estimate.
func (s *spreader[T]) offer(row []T, node int32, from T) {
	if from < s.horizon && from+1 < row[node] {
		row[node] = from + 1
		s.heap.Push(int64(from+1), node)
	}
}

// spread goes on from the nodes that were lowered, as far as they are open.
func (s *spreader[T]) spread(row []T, open func(node int32) bool) {
	for s.heap.Len() > 0 {
		if here, node := s.heap.Pop(); T(here) == row[node] && open(node) {
			for _, neighbor := range s.graph.Neighbors(node) {
				s.offer(row, neighbor, T(here))
			}
		}
	}
}
