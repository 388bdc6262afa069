package apsp

// What the methods pivots and bunches share: estimates through each node's
// nearest pivot.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// pivotLevel holds a row of distances, or of estimates, for each of some pivots.
type pivotLevel[T kernel.Cell, W graph.Length] struct {
	*bunch.Forest[W]
	pivots []int32
	// slot gives the index in pivots of each node's nearest pivot, or len(pivots)
	// if it has none.
	slot  []int32
	cells []T
}

// newPivotLevel finds each node's nearest pivot. The pivots' rows start with no
// distances in them.
func newPivotLevel[T kernel.Cell, W graph.Length](ctx context.Context, g *graph.Graph[W], pivots []int32) (*pivotLevel[T, W], error) {
	forest, err := bunch.Nearest(ctx, g, pivots)
	l := &pivotLevel[T, W]{forest, pivots, make([]int32, g.Nodes()), kernel.Allocate[T](len(pivots) * g.Nodes())}
	kernel.Fill(l.cells, kernel.None[T]())
	for node, radius := range forest.Radius {
		if l.slot[node] = int32(len(pivots)); radius < graph.Infinity[W]() {
			position, _ := slices.BinarySearch(pivots, forest.Pivot[node])
			l.slot[node] = int32(position)
		}
	}
	return l, err
}

func (l *pivotLevel[T, W]) row(slot int) []T { return l.cells[slot*len(l.slot):][:len(l.slot)] }

// searchAll gives the pivots their exact rows.
func (l *pivotLevel[T, W]) searchAll(ctx context.Context, g *graph.Graph[W], limit W, workers int) error {
	if bytes, narrow := any(l.cells).([]uint8); narrow && !g.Weighted() {
		rows, err := hops.Task[uint8]{Graph: &g.Topology, Horizon: uint8(min(limit, hops.MostHops))}.Table(ctx, workers, l.pivots)
		copy(bytes, rows.Cells)
		return err
	}
	return parallel.Each(ctx, workers, len(l.pivots), func() func(int) error {
		s := search.New(g)
		return func(slot int) error {
			s.Run(l.pivots[slot], limit)
			row := l.row(slot)
			for _, node := range s.Touched {
				lower(&row[node], s.Distance[node])
			}
			return nil
		}
	})
}

// lower sets a cell to length if that is less. A length too large for T is never
// less, so it cannot wrap.
func lower[T kernel.Cell, W graph.Length](cell *T, length W) {
	if length < W(*cell) {
		*cell = T(length)
	}
}

// newRouter returns a function that lowers a row to the routes through the
// source's pivot and through each target's.
func (l *pivotLevel[T, W]) newRouter() func(row []T, source int32) {
	toPivots := make([]W, len(l.pivots)+1)
	toPivots[len(l.pivots)] = graph.Infinity[W]()
	return func(row []T, source int32) {
		if radius := l.Radius[source]; radius < W(kernel.None[T]()) {
			kernel.Relax(row, l.row(int(l.slot[source])), T(radius))
		}
		for slot := range l.pivots {
			toPivots[slot] = W(l.cells[slot*len(row)+int(source)])
		}
		radii := l.Radius[:len(row)]
		for target, slot := range l.slot[:len(row)] {
			row[target] = T(min(W(row[target]), toPivots[slot]+radii[target]))
		}
	}
}

func (p *problem[W]) samplePivots(g *graph.Graph[W], shares ...float64) [][]int32 {
	return bunch.Sample(&g.Topology, rand.New(rand.NewPCG(p.seed, uint64(g.Nodes()))), shares...)
}

// rowSolver returns a solver that starts each row empty and has a router fill it.
func rowSolver[T kernel.Cell](nodes int, memory footprint, newRouter func() func(row []T, source int32)) *solver {
	return &solver{batch: rowsPerBatch(nodes, kernel.Size[T]()), footprint: memory, newFiller: func() filler {
		route := newRouter()
		return func(_ context.Context, source, _ int32, out *rowBuffer) error {
			for row := range slices.Chunk(takeCells[T](out), nodes) {
				kernel.Fill(row, kernel.None[T]())
				row[source] = 0
				route(row, source)
				source++
			}
			return nil
		}
	}}
}
