// Package apsp is the job that finds the distances of all connected pairs.
package apsp

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/packed"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.APSP, "distance", shape[int64](),
	kind.Infos(apsp.Methods[int64](), func(m apsp.Method[int64]) algo.Info { return m.Info }),
	newWorkload[int64], newWorkload[float64])

func shape[W graph.Length]() storage.Shape {
	return storage.Shape{
		Columns: []storage.Column{kind.NodeKey("source"), kind.NodeKey("target"), kind.LengthColumn[W]("distance", storage.ValueRole)},
		Matrix:  true,
	}
}

// workload has its graph and keys in the arranged order.
type workload[W graph.Length] struct {
	kind.Simple[W]
	arranged *apsp.Arranged[W]
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewSimple(in)
	if err != nil {
		return nil, err
	}
	arranged := apsp.Arrange(base.G)
	base.G, base.Keys = arranged.Graph, base.Keys.Select(arranged.Order)
	return &workload[W]{base, arranged}, nil
}

func (w *workload[W]) Resident() int64 { return w.Simple.Resident() + check.SampleBytes(w.G) }

func (w *workload[W]) Result() storage.Result {
	return storage.Result{Shape: shape[W](), Keys: w.Keys, Components: w.arranged.Components}
}

// grain keeps a large graph's shards to whole vectors of sources.
func (w *workload[W]) grain() int64 {
	const vector, fewestShards = 512, 16
	if w.Nodes < fewestShards*vector {
		return 1
	}
	return vector
}

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range apsp.Methods[W]() {
		asMatrix := kind.Strategy{
			Method: method.Info,
			Layout: storage.PackedLayout,
			Size:   w.packedBytes,
			Grain:  w.grain(),
			Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := w.estimate(ctx, method, opts)
				return cost, 0, err
			},
			Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
				return w.runPacked(ctx, method, opts, out)
			},
		}
		asRows := asMatrix
		asRows.Layout, asRows.Size = storage.RowsLayout, w.countPairs
		asRows.Run = func(ctx context.Context, opts algo.Options, out *kind.Output) error {
			return w.runRows(ctx, method, opts, out)
		}
		strategies = append(strategies, asMatrix, asRows)
	}
	return append(strategies, w.labelsStrategy())
}

func (w *workload[W]) runPacked(ctx context.Context, method apsp.Method[W], opts algo.Options, out *kind.Output) error {
	checker, err := w.startCheck(ctx, opts, out)
	if err != nil {
		return err
	}
	grid := packed.NewGrid(w.arranged.Components)
	tally, err := method.Matrix(ctx, w.arranged, opts, func(block *apsp.Block) error {
		matrix := &storage.Matrix{
			FirstSource: block.FirstSource, FirstTarget: block.FirstTarget,
			Sources: block.Sources, Targets: block.Targets, Width: block.Width, Cells: block.Cells,
		}
		if err := out.Check(func() error { return checker.matrix(matrix) }); err != nil {
			return err
		}
		if w.G.Directed() || opts.MaxDistance != nil { // chunks without a distance take no room
			return out.Write(ctx, matrix, storedBytes(grid, matrix))
		}
		return out.Write(ctx, matrix, len(matrix.Cells))
	})
	if err != nil {
		return err
	}
	return finish(checker, &tally, out)
}

func storedBytes(grid *packed.Grid, matrix *storage.Matrix) (bytes int) {
	for chunk := range grid.Chunks(matrix) {
		bytes += len(chunk.Cells)
	}
	return bytes
}

func (w *workload[W]) runRows(ctx context.Context, method apsp.Method[W], opts algo.Options, out *kind.Output) error {
	checker, err := w.startCheck(ctx, opts, out)
	if err != nil {
		return err
	}
	tally, err := method.Rows(ctx, w.arranged, opts, func(rows *apsp.Rows[W]) error {
		if err := out.Check(func() error { return checker.rows(rows) }); err != nil {
			return err
		}
		return out.WriteRows(ctx, len(rows.Sources), kind.NodeVector(rows.Sources), kind.NodeVector(rows.Targets), kind.LengthVector(rows.Distances))
	})
	if err != nil {
		return err
	}
	return finish(checker, &tally, out)
}

func finish[W graph.Length](checker *sampleCheck[W], tally *algo.Tally[W], out *kind.Output) error {
	out.Stats.Rows = new(tally.Count)
	if err := kind.Summarize(&out.Stats, tally); err != nil {
		return err
	}
	return out.Check(checker.finish)
}
