package through

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/matrix"
)

// MatrixMethod is a [matrix.Method], or one that searches a split graph.
type MatrixMethod[W graph.Length] interface {
	Estimate(context.Context, *graph.Graph[W], matrix.Query, algo.Options) (algo.Cost, error)
	Matrix(context.Context, *graph.Graph[W], matrix.Query, algo.Options, func(*matrix.Block) error) (algo.Tally[W], error)
	Rows(context.Context, *graph.Graph[W], matrix.Query, algo.Options, func(*matrix.Rows[W]) error) (algo.Tally[W], error)
}

// Matrix wraps a method for the distances between two lists, which must not be nil.
func (s *Split[W]) Matrix(method matrix.Method[W]) MatrixMethod[W] {
	if s == nil {
		return method
	}
	return splitMatrix[W]{s, method}
}

// MatrixSize is [matrix.SizeOf].
func (s *Split[W]) MatrixSize(ctx context.Context, g *graph.Graph[W], q matrix.Query, opts algo.Options) (matrix.Size, error) {
	if s != nil {
		g, q = s.graph, s.matrixQuery(q)
	}
	return matrix.SizeOf(ctx, g, q, opts)
}

func (s *Split[W]) matrixQuery(q matrix.Query) matrix.Query {
	q.Sources, q.Targets = s.lists(q.Sources, q.Targets, false)
	return q
}

// splitMatrix answers by positions in the lists, which splitting does not change. So it only
// has to set a node's distance to itself, where that came out as one hop.
type splitMatrix[W graph.Length] struct {
	*Split[W]
	method matrix.Method[W]
}

func (s splitMatrix[W]) Estimate(ctx context.Context, _ *graph.Graph[W], q matrix.Query, opts algo.Options) (algo.Cost, error) {
	return s.method.Estimate(ctx, s.graph, s.matrixQuery(q), opts)
}

func (s splitMatrix[W]) Matrix(ctx context.Context, g *graph.Graph[W], q matrix.Query, opts algo.Options, emit func(*matrix.Block) error) (algo.Tally[W], error) {
	switch {
	case s.allowsNoEdge(opts):
		return s.method.Matrix(ctx, g, q, opts, emit)
	case s.own == 0:
		return s.method.Matrix(ctx, s.graph, s.matrixQuery(q), opts, emit)
	}
	var counter cellTally[W]
	_, err := s.method.Matrix(ctx, s.graph, s.matrixQuery(q), opts, func(block *matrix.Block) error {
		for row, source := range q.Sources[block.FirstSource:][:block.Sources] {
			if target, isTarget := slices.BinarySearch(q.Targets, source); isTarget {
				clear(block.Cells[(row*len(q.Targets)+target)*block.Width:][:block.Width])
			}
		}
		counter.add(block.Cells, block.Width)
		return emit(block)
	})
	return counter.Tally, err
}

func (s splitMatrix[W]) Rows(ctx context.Context, g *graph.Graph[W], q matrix.Query, opts algo.Options, emit func(*matrix.Rows[W]) error) (tally algo.Tally[W], err error) {
	if s.allowsNoEdge(opts) {
		return s.method.Rows(ctx, g, q, opts, emit)
	}
	_, err = s.method.Rows(ctx, s.graph, s.matrixQuery(q), opts, func(rows *matrix.Rows[W]) error {
		for i, source := range rows.Sources {
			if q.Sources[source] == q.Targets[rows.Targets[i]] {
				rows.Distances[i] = 0
			}
		}
		tally.AddAll(rows.Distances)
		return emit(rows)
	})
	return tally, err
}

// cellTally counts packed cells. A method's own tally has the arcs between copies.
type cellTally[W graph.Length] struct {
	algo.Tally[W]
	values []W
}

func (t *cellTally[W]) add(cells []byte, width int) {
	const valuesAtOnce = 1 << 10
	none := uint64(math.MaxUint64) >> (64 - 8*width)
	for chunk := range slices.Chunk(cells, valuesAtOnce*width) {
		t.values = t.values[:0]
		for ; len(chunk) > 0; chunk = chunk[width:] {
			switch bits := cellBits(chunk, width); {
			case bits == none:
			case graph.IsReal[W]():
				t.values = append(t.values, W(math.Float64frombits(bits)))
			default:
				t.values = append(t.values, W(bits))
			}
		}
		t.AddAll(t.values)
	}
}

func cellBits(cell []byte, width int) uint64 {
	switch width {
	case 1:
		return uint64(cell[0])
	case 2:
		return uint64(binary.LittleEndian.Uint16(cell))
	case 4:
		return uint64(binary.LittleEndian.Uint32(cell))
	}
	return binary.LittleEndian.Uint64(cell)
}
