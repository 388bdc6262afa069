package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/ruled"
)

// ruledWorkload is the job under rules that only one method follows.
type ruledWorkload[W graph.Length] struct{ ruled.Workload[W] }

func (w *ruledWorkload[W]) Result() storage.Result {
	return w.Routes.Extend(storage.Result{Shape: shape[W](), Keys: w.Keys})
}

func (w *ruledWorkload[W]) Strategies() []kind.Strategy {
	return w.Among(methods, kind.Strategy{
		Rows: new(int64(1)),
		Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			cost, err := w.Query.EstimateShortest(ctx, opts)
			return cost, 0, err
		},
		Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
			found, err := w.Query.Shortest(ctx, w.Listed(opts))
			if err == nil {
				err = out.Check(func() error { return w.verify(ctx, kind.NewChecker[W](out, opts, w.Keys), found) })
			}
			if err != nil {
				return err
			}
			return write(ctx, out, w.Routes, found, found.Length)
		},
	})
}

func (w *ruledWorkload[W]) verify(ctx context.Context, checker *check.Checker[W], found rings.Cycle[W]) error {
	horizon := min(found.Length, checker.Horizon())
	return verifyBy(ctx, checker, w.Nodes, found, found.Length, func(node int32) error { return w.Walk(checker, node, found) }, w.NewSampler,
		func(search *reference.RuledSearch[W], node int32) W { return search.Through(node, horizon) })
}
