package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

func shape[W graph.Length]() storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		kind.NodeKey("node"), kind.LengthColumn[W]("length", storage.ValueRole), kind.LengthColumn[W]("lower_bound", storage.ValueRole), kind.PathColumn("cycle"),
		kind.EdgesColumn, kind.SumColumns,
	}}
}

func result[W graph.Length](s spec.Spec, keys *storage.Keys, routes *kind.Routes) storage.Result {
	return routes.Extend(storage.Result{Shape: shape[W]().Keep("cycle", s.Paths), Keys: keys})
}

// withCycles asks a method for the cycles themselves if there is something to add up along them.
func withCycles(opts algo.Options, routes *kind.Routes) algo.Options {
	opts.Paths = opts.Paths || routes.HasColumns()
	return opts
}

// writer collects rows into batches, which are shorter if their cycles are long.
type writer[W graph.Length] struct {
	out      *kind.Output
	hasPaths bool
	routes   *kind.RouteBatch

	nodes                []int32
	lengths, lowerBounds []W
	paths                [][]int32
	size                 int
}

func newWriter[W graph.Length](out *kind.Output, s spec.Spec, routes *kind.Routes) *writer[W] {
	w := &writer[W]{out: out, hasPaths: s.Paths}
	if routes.HasColumns() {
		w.routes = routes.NewBatch()
	}
	return w
}

func (w *writer[W]) add(ctx context.Context, node int32, cycle rings.Cycle[W], lowerBound W) error {
	w.nodes, w.lengths, w.lowerBounds = append(w.nodes, node), append(w.lengths, cycle.Length), append(w.lowerBounds, lowerBound)
	if w.hasPaths {
		w.paths = append(w.paths, cycle.Nodes)
	}
	if w.routes != nil {
		w.routes.AddCycle(cycle.Edges)
	}
	if w.size += 1 + len(cycle.Nodes); w.size < kind.RowsPerBatch {
		return nil
	}
	return w.flush(ctx)
}

func (w *writer[W]) flush(ctx context.Context) error {
	vectors := []storage.Vector{kind.NodeVector(w.nodes), kind.NullableVector(w.lengths), kind.NullableVector(w.lowerBounds)}
	if w.hasPaths {
		vectors = append(vectors, kind.PathVector(w.paths))
	}
	if w.routes != nil {
		vectors = append(vectors, w.routes.Take()...)
	}
	err := w.out.WriteRows(ctx, len(w.nodes), vectors...)
	w.nodes, w.lengths, w.lowerBounds, w.paths, w.size = w.nodes[:0], w.lengths[:0], w.lowerBounds[:0], w.paths[:0], 0
	return err
}

// finish writes the last batch, and the statistics of the lengths of all rows.
func (w *writer[W]) finish(ctx context.Context, lengths []W) error {
	if err := w.flush(ctx); err != nil {
		return err
	}
	var tally algo.Tally[W]
	tally.AddAll(lengths)
	stats := &w.out.Stats
	stats.Rows, stats.OnCycle = new(int64(len(lengths))), new(tally.Count)
	if tally.Count > 0 {
		stats.Girth = new(kind.Number(slices.Min(lengths)))
	}
	return kind.Summarize(stats, &tally)
}
