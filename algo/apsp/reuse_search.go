package apsp

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// prunedSearch is one worker's search, which does not go on from a node whose row
// is kept. Its tentative distances are the row that it is writing.
type prunedSearch[T kernel.Cell, W graph.Length] struct {
	*keptRows[T, W]
	// ready is the number of kept rows that it may use.
	ready int32
	heap  search.Heap[W]
	queue []int32
}

func (s *prunedSearch[T, W]) fillRows(ctx context.Context, first, _ int32, out *rowBuffer) error {
	source := first
	for row := range slices.Chunk(takeCells[T](out), len(s.rank)) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		s.fill(row, source)
		source++
	}
	return nil
}

func (s *prunedSearch[T, W]) fill(row []T, source int32) {
	if rank := s.rank[source]; rank < s.ready {
		copy(row, s.row(rank))
		return
	}
	kernel.Fill(row, kernel.None[T]())
	row[source] = 0
	if s.graph.Weighted() {
		s.followWeights(row, source)
	} else {
		s.followHops(row, source)
	}
}

func (s *prunedSearch[T, W]) followWeights(row []T, source int32) {
	offsets, heads := s.graph.CSR()
	weights, heap := s.graph.ArcWeights(), &s.heap
	heap.Clear()
	heap.Push(0, source)
	for heap.Len() > 0 {
		here, node := heap.Pop()
		if here > s.cutoff {
			return
		}
		if here != W(row[node]) {
			continue
		}
		if rank := s.rank[node]; rank < s.ready {
			kernel.Relax(row, s.row(rank), row[node])
			continue
		}
		begin, end := offsets[node], offsets[node+1]
		lengths := weights[begin:end]
		for i, head := range heads[begin:end] {
			// A sum too large for T is not below None, and is on no shortest path.
			if through := here + lengths[i]; through < W(row[head]) {
				row[head] = T(through)
				heap.Push(through, head)
			}
		}
	}
}

func (s *prunedSearch[T, W]) followHops(row []T, source int32) {
	offsets, heads := s.graph.CSR()
	queue, last := append(s.queue[:0], source), min(s.cutoff, W(kernel.None[T]())-1)
	for here, begin := T(0), 0; begin < len(queue) && W(here)+1 <= last; here++ {
		level := queue[begin:]
		begin = len(queue)
		// Kept rows go first, so that they spare the rest of the level its work.
		for _, node := range level {
			if rank := s.rank[node]; rank < s.ready {
				kernel.Relax(row, s.row(rank), here)
			}
		}
		for _, node := range level {
			if s.rank[node] < s.ready {
				continue
			}
			for _, head := range heads[offsets[node]:offsets[node+1]] {
				if row[head] > here+1 {
					row[head], queue = here+1, append(queue, head)
				}
			}
		}
	}
	s.queue = queue
}
