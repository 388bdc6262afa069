package apsp

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// rowDijkstra carries the estimates in a row on along edges: Dijkstra's search from
// a source that has a shortcut to each node.
type rowDijkstra[T hops.Count] struct {
	graph   *graph.Topology
	horizon T
	heap    search.Heap[int64]
}

// relax reaches node by one edge from an estimate.
func (s *rowDijkstra[T]) relax(row []T, node int32, from T) {
	if from < s.horizon && from+1 < row[node] {
		row[node] = from + 1
		s.heap.Push(int64(from+1), node)
	}
}

// run goes on from the nodes that were lowered, as far as they are open.
func (s *rowDijkstra[T]) run(row []T, open func(node int32) bool) {
	for s.heap.Len() > 0 {
		if here, node := s.heap.Pop(); T(here) == row[node] && open(node) {
			for _, neighbor := range s.graph.Neighbors(node) {
				s.relax(row, neighbor, T(here))
			}
		}
	}
}
