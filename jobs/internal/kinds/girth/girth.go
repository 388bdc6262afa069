// Package girth is the job that finds the graph's shortest cycle.
package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Girth, "cycle length", shape[int64](),
	kind.Infos(girth.Methods[int64](), func(m girth.Method[int64]) algo.Info { return m.Info }),
	newWorkload[int64], newWorkload[float64])

func shape[W graph.Length]() storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		kind.LengthColumn[W]("length", storage.ValueRole), kind.LengthColumn[W]("lower_bound", storage.ValueRole), kind.PathColumn("cycle"),
	}}
}

type workload[W graph.Length] struct{ kind.Simple[W] }

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewForCycles(in)
	return &workload[W]{base}, err
}

func (w *workload[W]) Result() storage.Result { return storage.Result{Shape: shape[W](), Keys: w.Keys} }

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
	out.Stats.Rows = new(int64(1))
	if found.Length < graph.Infinity[W]() {
		length := new(kind.Number(found.Length))
		out.Stats.Sum, out.Stats.Max, out.Stats.Girth = length, length, length
	}
	return out.WriteRows(ctx, 1, kind.NullableVector([]W{found.Length}), kind.NullableVector([]W{found.LowerBound}), kind.PathVector([][]int32{found.Cycle}))
}
