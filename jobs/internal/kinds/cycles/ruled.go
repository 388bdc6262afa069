package cycles

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/ruled"
)

// ruledWorkload is the job under rules that only one method follows.
type ruledWorkload[W graph.Length] struct{ ruled.Workload[W] }

func (w *ruledWorkload[W]) Result() storage.Result { return result[W](w.Spec, w.Keys, w.Routes) }

func (w *ruledWorkload[W]) Strategies() []kind.Strategy {
	return w.Among(methods, kind.Strategy{
		Rows: new(int64(w.Nodes)),
		Size: func(ctx context.Context, opts algo.Options) (int64, error) {
			if !opts.Paths {
				return int64(w.Nodes), nil
			}
			forecast, err := w.Query.EstimateEach(ctx, opts)
			return kind.ItemsOf(int64(w.Nodes), forecast.CycleNodes), err
		},
		Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			forecast, err := w.Query.EstimateEach(ctx, withCycles(opts, w.Routes))
			return forecast.Cost, 0, err
		},
		Run: w.run,
	})
}

func (w *ruledWorkload[W]) run(ctx context.Context, opts algo.Options, out *kind.Output) error {
	rows := newWriter[W](out, w.Spec, w.Routes)
	lengths, err := w.Each(ctx, withCycles(opts, w.Routes), out, func(node int32, cycle rings.Cycle[W]) error {
		return rows.add(ctx, node, cycle, cycle.Length)
	})
	if err != nil {
		return err
	}
	return rows.finish(ctx, lengths)
}
