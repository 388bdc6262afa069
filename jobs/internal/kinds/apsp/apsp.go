// Package apsp is the job that finds the distances of all connected pairs, or of those
// between two lists of nodes.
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
	"github.com/graphdist/graphdist/jobs/internal/through"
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

// workload has its graph in the arranged order, and its keys in the order of the result.
type workload[W graph.Length] struct {
	kind.Simple[W]
	arranged *apsp.Arranged[W]
	// split is nil if paths may cross every node.
	split *through.AllPairs[W]
	// listed gives the graph's number for each node of the result, and components has
	// the bounds of the components in the result.
	listed, components []int32
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	if in.Question != nil {
		return newListWorkload(in)
	}
	base, err := kind.NewForDistances(in)
	if err != nil {
		return nil, err
	}
	w := &workload[W]{Simple: base, arranged: apsp.ArrangeListed(base.G, base.Nodes)}
	w.listed, w.components = w.arranged.Listed()
	w.G, w.Keys = w.arranged.Graph, base.Keys.Select(ofListed(w.listed, w.arranged.Order))
	if w.Split, err = base.Split.Renumbered(w.G, w.arranged.Order); err != nil {
		return nil, err
	}
	w.split = w.Split.Arranged(w.arranged)
	return w, nil
}

// fillsComponents reports whether any two nodes of a component have a distance.
func fillsComponents[W graph.Length](g *graph.Graph[W], split *through.Split[W], opts algo.Options) bool {
	return !g.Directed() && split == nil && opts.MaxDistance == nil
}

// ofListed takes a value for each node of the graph, and returns those of the listed nodes.
func ofListed[T any](listed []int32, values []T) []T {
	if len(listed) == len(values) {
		return values
	}
	kept := make([]T, len(listed))
	for i, node := range listed {
		kept[i] = values[node]
	}
	return kept
}

func (w *workload[W]) Resident() int64 { return w.Simple.Resident() + check.DistanceBytes(w.G.Nodes()) }

func (w *workload[W]) ends() ends[W] { return ends[W]{w.Network(), w.listed, w.listed} }

func (w *workload[W]) Result() storage.Result {
	return storage.Result{Shape: shape[W](), Keys: w.Keys, Components: w.components}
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
			Method:   method.Info,
			Layout:   storage.PackedLayout,
			Size:     w.packedBytes,
			Grain:    w.grain(),
			Estimate: w.estimate(method, storage.PackedLayout),
			Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
				return w.runPacked(ctx, method, opts, out)
			},
		}
		asRows := asMatrix
		asRows.Layout, asRows.Size, asRows.Estimate = storage.RowsLayout, w.countPairs, w.estimate(method, storage.RowsLayout)
		asRows.Run = func(ctx context.Context, opts algo.Options, out *kind.Output) error {
			return w.runRows(ctx, method, opts, out)
		}
		strategies = append(strategies, asMatrix, asRows)
	}
	return append(strategies, w.labelsJob().strategies()...)
}

func (w *workload[W]) runPacked(ctx context.Context, method apsp.Method[W], opts algo.Options, out *kind.Output) error {
	checker, err := startCheck(ctx, grid{keys: w.Keys}, w.ends(), cellSeconds, opts, out)
	if err != nil {
		return err
	}
	chunks := packed.NewGrid(w.components)
	tally, err := w.split.Method(method).Matrix(ctx, w.arranged, opts, func(block *apsp.Block) error {
		matrix := &storage.Matrix{
			FirstSource: block.FirstSource, FirstTarget: block.FirstTarget,
			Sources: block.Sources, Targets: block.Targets, Width: block.Width, Cells: block.Cells,
		}
		if err := out.Check(func() error { return checker.matrix(matrix) }); err != nil {
			return err
		}
		if !fillsComponents(w.G, w.Split, opts) { // chunks without a distance take no room
			return out.Write(ctx, matrix, storedBytes(chunks, matrix))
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
	checker, err := startCheck(ctx, grid{keys: w.Keys}, w.ends(), cellSeconds, opts, out)
	if err != nil {
		return err
	}
	tally, err := w.split.Method(method).Rows(ctx, w.arranged, opts, func(rows *apsp.Rows[W]) error {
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
