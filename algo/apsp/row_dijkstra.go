package apsp

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// rowDijkstra extends the estimates in a row along the edges of a graph. It is
// Dijkstra's search with the row as its tentative distances, as if the source had a
// shortcut of that length to each node.
type rowDijkstra[T hops.Count] struct {
	graph   *graph.Topology
	horizon T
	heap    search.Heap[int64]
}

// relax lowers a node's cell to from+1, where from is the estimate at a neighbour,
// and queues the node if that changed it.
func (s *rowDijkstra[T]) relax(row []T, node int32, from T) {
	if from < s.horizon && from+1 < row[node] {
		row[node] = from + 1
		s.heap.Push(int64(from+1), node)
	}
}

// run settles the queued nodes. It follows the edges of only those that open
// accepts.
func (s *rowDijkstra[T]) run(row []T, open func(node int32) bool) {
	for s.heap.Len() > 0 {
		if here, node := s.heap.Pop(); T(here) == row[node] && open(node) {
			for _, neighbor := range s.graph.Neighbors(node) {
				s.relax(row, neighbor, T(here))
			}
		}
	}
}
