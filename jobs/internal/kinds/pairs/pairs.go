// Package pairs is the job that finds the distances of listed pairs.
package pairs

import (
	"context"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Pairs, "distance", shape[int64](),
	kind.Infos(pairs.Methods[int64](), func(m pairs.Method[int64]) algo.Info { return m.Info }),
	newWorkload[int64], newWorkload[float64])

func shape[W graph.Length]() storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		kind.NodeKey("source"), kind.NodeKey("target"),
		kind.LengthColumn[W]("distance", storage.ValueRole), kind.LengthColumn[W]("lower_bound", storage.BoundRole),
		{Name: "status", Type: storage.TextColumn, Role: storage.StatusRole}, kind.PathColumn("path"),
		kind.EdgesColumn, kind.SumColumns,
	}}
}

// workload answers a list of pairs. The method gets those whose nodes are
// known; the others follow them in the result.
type workload[W graph.Length] struct {
	kind.Simple[W]
	asked  *spec.Question
	query  pairs.Query
	routes kind.FoundRoutes[W]
	// extras is drawn once, however many shards run.
	extras atomic.Pointer[extras[W]]
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewForDistances(in)
	if err != nil {
		return nil, err
	}
	asked := in.Question
	w := &workload[W]{Simple: base, asked: asked}
	if w.routes, err = kind.NewFoundRoutes(in, w.G, asked.Len()); err != nil {
		return nil, err
	}
	if asked.Crossed {
		w.query = pairs.Query{Sources: asked.KnownOf(asked.Sources), Targets: asked.KnownOf(asked.Targets)}
		return w, nil
	}
	w.query.Pairs = make([]pairs.Pair, 0, asked.Len())
	for source, target := range asked.Answerable() {
		w.query.Pairs = append(w.query.Pairs, pairs.Pair{Source: source, Target: target})
	}
	return w, nil
}

func (w *workload[W]) Resident() int64 {
	return w.Simple.Resident() + w.routes.Bytes() + check.DistanceBytes(w.G.Nodes()) + 8*int64(len(w.asked.Sources)+len(w.asked.Targets)+len(w.query.Pairs))
}

func (w *workload[W]) Units() (count int64, name string) { return w.query.Len(), "pairs" }

func (w *workload[W]) Result() storage.Result {
	return w.routes.Extend(storage.Result{Shape: shape[W]().Keep("path", w.Spec.Paths), Keys: w.Keys})
}

// Advice points crossed lists to the job that stores only what is near. That has no paths or sums.
func (w *workload[W]) Advice(stats kind.Stats) string {
	if !w.asked.Crossed || w.Spec.Paths || w.routes.HasSums() || 2*stats.Statuses[statusNames[pairs.TooFar]] <= w.asked.Len() {
		return ""
	}
	return "Most rows are too_far. To compute and store only the ok rows, run graphdist apsp with the same --sources, --targets and --max-distance."
}

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range pairs.Methods[W]() {
		strategies = append(strategies, kind.Strategy{
			Method: method.Info,
			Layout: storage.RowsLayout,
			Rows:   new(w.asked.Len()),
			Size:   w.items,
			Grain:  method.Grain(w.routes.Ask(w.Spec.Options())),

			IgnoresStorage: w.routes.HasSums(),
			Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := w.Split.Pairs(method).Estimate(ctx, w.G, w.query, w.routes.Ask(opts))
				return cost, 0, err
			},
			Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
				return w.run(ctx, method, w.routes.Ask(opts), out)
			},
		})
	}
	return strategies
}

// items counts the rows, and the room that their paths take.
func (w *workload[W]) items(ctx context.Context, opts algo.Options) (int64, error) {
	if !opts.Paths {
		return w.asked.Len(), nil
	}
	nodes, err := w.Split.PathNodes(ctx, w.G, w.query, opts)
	return kind.ItemsOf(w.asked.Len(), nodes), err
}

func (w *workload[W]) run(ctx context.Context, method pairs.Method[W], opts algo.Options, out *kind.Output) error {
	checker, err := w.startCheck(ctx, opts, out)
	if err != nil {
		return err
	}
	writer := &answerWriter[W]{out: out, paths: opts.Paths, routes: w.routes.NewBatch(checker.Checker)}
	err = w.Split.Pairs(method).Run(ctx, w.G, checker.query, checker.opts, func(answers *pairs.Answers[W]) error {
		if err := out.Check(func() (err error) {
			answers, err = checker.answers(answers)
			return err
		}); err != nil {
			return err
		}
		return writer.writeAnswers(ctx, answers)
	})
	if err == nil {
		err = out.Check(func() error { return checker.finish(ctx) })
	}
	if err == nil && (opts.Shard == nil || opts.Shard.End == w.query.Len()) {
		err = writer.writeUnanswerable(ctx, w.asked)
	}
	if err != nil {
		return err
	}
	return writer.summarize(w.Keys)
}
