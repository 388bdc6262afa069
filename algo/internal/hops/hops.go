// Package hops has the breadth-first searches from many sources that the
// all-pairs methods are built from.
//
// A search can be given seeds: a table of distances, or estimates, from some nodes
// of an undirected graph. It then runs as if the graph had a shortcut from the
// search's source to each of those nodes, as long as the table says.
package hops

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// Count is a cell that holds hops.
type Count interface{ uint8 | uint16 | uint32 }

// Table holds a row of distances to all nodes for each of its sources.
type Table[T Count] struct {
	Sources []int32
	Nodes   int
	Cells   []T
}

// Row returns the distances from the i-th source.
func (t *Table[T]) Row(i int) []T { return t.Cells[i*t.Nodes:][:t.Nodes] }

// Route lowers the row of source to the best routes that lead through one of
// the table's sources: one row of a min-plus product.
func (t *Table[T]) Route(row []T, source int32) {
	for i := range t.Sources {
		if via := t.Row(i); via[source] != kernel.None[T]() {
			kernel.Relax(row, via, via[source])
		}
	}
}

// Task describes searches of an undirected graph.
type Task[T Count] struct {
	Graph *graph.Topology
	// Seeds may be nil.
	Seeds *Table[T]
	// Horizon is the distance at which searches stop. It is below [kernel.None].
	Horizon T
}

// Searcher writes the row of each of up to [Batch] distinct sources. Only one
// goroutine may use it.
type Searcher[T Count] func(ctx context.Context, rows []T, sources []int32) error

// NewSearcher returns a searcher. If T is a byte, it uses multi-source BFS on all
// but tiny graphs. Otherwise it takes one source at a time, because searches that
// long seldom reach a node in the same round.
func (t Task[T]) NewSearcher() Searcher[T] {
	if seeds, narrow := any(t.Seeds).(*Table[uint8]); narrow && t.Graph.Nodes() >= LeastMultiSourceNodes {
		bfs := NewMultiSourceBFS(t.Graph, t.Graph)
		return func(ctx context.Context, rows []T, sources []int32) error {
			return bfs.Rows(ctx, kernel.View[uint8](rows), sources, seeds, int(t.Horizon))
		}
	}
	single := singleSourceBFS[T]{Task: t}
	return func(ctx context.Context, rows []T, sources []int32) error {
		nodes := t.Graph.Nodes()
		for i, source := range sources {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			single.fill(rows[i*nodes:][:nodes], source)
		}
		return nil
	}
}

// BatchOf returns the number of sources that suits a [Searcher] of cells this wide.
func BatchOf(width int) int {
	if width == 1 {
		return Batch
	}
	return 16
}

// Table searches from all the sources, on several workers.
func (t Task[T]) Table(ctx context.Context, workers int, sources []int32) (*Table[T], error) {
	return NewTable(ctx, workers, sources, t.Graph.Nodes(), t.NewSearcher)
}

// NewTable computes the rows of the sources in parallel. Each worker gets a
// searcher from newSearcher.
func NewTable[T Count](ctx context.Context, workers int, sources []int32, nodes int, newSearcher func() Searcher[T]) (*Table[T], error) {
	table := &Table[T]{Sources: sources, Nodes: nodes, Cells: kernel.Allocate[T](len(sources) * nodes)}
	return table, parallel.Ranges(ctx, workers, len(sources), BatchOf(kernel.Size[T]()), func() func(first, end int) error {
		search := newSearcher()
		return func(first, end int) error { return search(ctx, table.Cells[first*nodes:end*nodes], sources[first:end]) }
	})
}
