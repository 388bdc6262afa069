package apsp

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/matrix"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/packed"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/memory"
)

// listWorkload finds the distances between two lists. Its result numbers only their nodes.
type listWorkload[W graph.Length] struct {
	kind.BySource[W]
	grid
	query matrix.Query
	// listed gives the graph's number for each node of the result.
	listed []int32
}

func newListWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewBySource(in)
	if err != nil {
		return nil, err
	}
	// The copies are never nil, which a query takes for all nodes, via nodes included.
	w := &listWorkload[W]{BySource: base, query: matrix.Query{Sources: append([]int32{}, base.Sources...), Targets: append([]int32{}, base.Targets...)}}
	w.Sources, w.Targets = w.query.Sources, w.query.Targets
	w.listed = slices.Concat(w.Sources, w.Targets)
	slices.Sort(w.listed)
	w.listed = slices.Compact(w.listed)
	w.grid = grid{w.Keys.Select(w.listed), &storage.Lists{Sources: positionsIn(w.listed, w.Sources), Targets: positionsIn(w.listed, w.Targets)}}
	return w, nil
}

// positionsIn returns where each of some nodes is among all. Both are in rising order.
func positionsIn(all, some []int32) []int32 {
	positions, at := make([]int32, len(some)), int32(0)
	for i, node := range some {
		for all[at] != node {
			at++
		}
		positions[i] = at
	}
	return positions
}

func (w *listWorkload[W]) Resident() int64 {
	return w.BySource.Resident() + memory.OfKeys(w.keys) + 8*int64(len(w.Sources)+len(w.Targets))
}

func (w *listWorkload[W]) Result() storage.Result {
	return storage.Result{Shape: shape[W](), Keys: w.keys, Lists: w.lists}
}

func (w *listWorkload[W]) ends() ends[W] { return ends[W]{w.Network(), w.Sources, w.Targets} }

func (w *listWorkload[W]) size(ctx context.Context, opts algo.Options) (matrix.Size, error) {
	return prepared.Get(opts.Prepared, pairCountKey{}, func() (matrix.Size, error) { return w.Split.MatrixSize(ctx, w.G, w.query, opts) })
}

func (w *listWorkload[W]) countPairs(ctx context.Context, opts algo.Options) (int64, error) {
	size, err := w.size(ctx, opts)
	return size.Pairs, err
}

func (w *listWorkload[W]) cells() float64 { return float64(len(w.Sources)) * float64(len(w.Targets)) }

// packedBytes takes the distances to be scattered over the chunks, which run along the longer
// list. One without any is not stored.
func (w *listWorkload[W]) packedBytes(ctx context.Context, opts algo.Options) (int64, error) {
	size, err := w.size(ctx, opts)
	if err != nil || size.Pairs == 0 {
		return 0, err
	}
	blank := math.Pow(1-min(float64(size.Pairs)/w.cells(), 1), float64(min(max(len(w.Sources), len(w.Targets)), packed.ChunkCells)))
	return kind.Saturate(w.cells() * (1 - blank) * float64(size.Width)), nil
}

func (w *listWorkload[W]) runPacked(ctx context.Context, method matrix.Method[W], opts algo.Options, out *kind.Output) error {
	checker, err := startCheck(ctx, w.grid, w.ends(), cellSeconds, opts, out)
	if err != nil {
		return err
	}
	tally, err := w.Split.Matrix(method).Matrix(ctx, w.G, w.query, opts, func(block *matrix.Block) error {
		batch := &storage.Matrix{FirstSource: block.FirstSource, Sources: block.Sources, Targets: len(w.Targets), Width: block.Width, Cells: block.Cells}
		if err := out.Check(func() error { return checker.matrix(batch) }); err != nil {
			return err
		}
		return out.Write(ctx, batch, bytesOfFilledChunks(batch))
	})
	if err != nil {
		return err
	}
	return finish(checker, &tally, out)
}

var blankChunk = bytes.Repeat([]byte{math.MaxUint8}, 8*packed.ChunkCells)

// bytesOfFilledChunks is the least that a store keeps. Chunks along the sources may hold more.
func bytesOfFilledChunks(m *storage.Matrix) (stored int) {
	for source := range m.Sources {
		for chunk := range slices.Chunk(m.Row(source), packed.ChunkCells*m.Width) {
			if !bytes.HasPrefix(blankChunk, chunk) {
				stored += len(chunk)
			}
		}
	}
	return stored
}

func (w *listWorkload[W]) runRows(ctx context.Context, method matrix.Method[W], opts algo.Options, out *kind.Output) error {
	checker, err := startCheck(ctx, w.grid, w.ends(), cellSeconds, opts, out)
	if err != nil {
		return err
	}
	tally, err := w.Split.Matrix(method).Rows(ctx, w.G, w.query, opts, func(rows *matrix.Rows[W]) error {
		if err := out.Check(func() error { return checker.rows((*apsp.Rows[W])(rows)) }); err != nil {
			return err
		}
		for i := range rows.Sources {
			rows.Sources[i], rows.Targets[i] = w.nodes(rows.Sources[i], rows.Targets[i])
		}
		return out.WriteRows(ctx, len(rows.Sources), kind.NodeVector(rows.Sources), kind.NodeVector(rows.Targets), kind.LengthVector(rows.Distances))
	})
	if err != nil {
		return err
	}
	return finish(checker, &tally, out)
}
