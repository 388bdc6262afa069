// Package girth is the job that finds the graph's shortest cycle.
package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/ruled"
)

var methods = kind.Infos(girth.Methods[int64](), func(m girth.Method[int64]) algo.Info { return m.Info })

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Girth, "cycle length", shape[int64](), methods, newWorkload[int64], newWorkload[float64])

func shape[W graph.Length]() storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		kind.LengthColumn[W]("length", storage.ValueRole), kind.LengthColumn[W]("lower_bound", storage.ValueRole), kind.PathColumn("cycle"),
		kind.EdgesColumn, kind.SumColumns,
	}}
}

type workload[W graph.Length] struct {
	kind.Simple[W]
	routes *kind.Routes
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	if ruled.Flag(in) != "" {
		base, err := ruled.New(in, true)
		return &ruledWorkload[W]{base}, err
	}
	base, routes, err := kind.NewForCycles(in, true)
	return &workload[W]{base, routes}, err
}

func (w *workload[W]) Result() storage.Result {
	return w.routes.Extend(storage.Result{Shape: shape[W](), Keys: w.Keys})
}

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range girth.Methods[W]() {
		strategies = append(strategies, kind.Strategy{
			Method: method.Info,
			Layout: storage.RowsLayout,
			Rows:   new(int64(1)),
			Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := method.Estimate(ctx, w.G, opts)
				return cost, 0, err
			},
			Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
				return w.run(ctx, method, opts, out)
			},
		})
	}
	return strategies
}

func (w *workload[W]) run(ctx context.Context, method girth.Method[W], opts algo.Options, out *kind.Output) error {
	opts.Paths = true
	found, err := method.Run(ctx, w.G, opts)
	if err == nil {
		found, err = w.throughListed(ctx, found, opts)
	}
	if err != nil {
		return err
	}
	if err := out.Check(func() error { return w.verify(ctx, kind.NewChecker[W](out, opts, w.Keys), found) }); err != nil {
		return err
	}
	return write(ctx, out, w.routes, rings.Cycle[W]{Length: found.Length, Nodes: found.Cycle, Edges: w.routes.CycleEdges(found.Cycle)}, found.LowerBound)
}

// write writes the result's one row, and its statistics.
func write[W graph.Length](ctx context.Context, out *kind.Output, routes *kind.Routes, found rings.Cycle[W], lowerBound W) error {
	out.Stats.Rows = new(int64(1))
	if found.Length < graph.Infinity[W]() {
		length := new(kind.Number(found.Length))
		out.Stats.Sum, out.Stats.Max, out.Stats.Girth = length, length, length
	}
	along := routes.NewBatch()
	along.AddCycle(found.Edges)
	vectors := []storage.Vector{kind.NullableVector([]W{found.Length}), kind.NullableVector([]W{lowerBound}), kind.PathVector([][]int32{found.Nodes})}
	return out.WriteRows(ctx, 1, append(vectors, along.Take()...)...)
}
