// Package nearest is the job that finds the nearest few targets of each source.
package nearest

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/nearest"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Nearest, "distance", shape[int64](),
	kind.Infos(nearest.Methods[int64](), func(m nearest.Method[int64]) algo.Info { return m.Info }),
	newWorkload[int64], newWorkload[float64])

func shape[W graph.Length]() storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		kind.NodeKey("source"), {Name: "rank", Type: storage.IntColumn, Role: storage.RankRole},
		{Name: "target", Type: storage.NodeColumn, Role: storage.DetailRole}, kind.LengthColumn[W]("distance", storage.ValueRole), kind.PathColumn("path"),
		kind.EdgesColumn, kind.SumColumns,
	}}
}

type workload[W graph.Length] struct {
	kind.BySource[W]
	routes kind.FoundRoutes[W]
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewBySource(in)
	if err != nil {
		return nil, err
	}
	routes, err := kind.NewFoundRoutes(in, base.G, int64(len(base.Sources))*int64(min(in.Spec.Count, len(base.Targets))))
	return &workload[W]{base, routes}, err
}

func (w *workload[W]) Resident() int64 { return w.BySource.Resident() + w.routes.Bytes() }

func (w *workload[W]) Result() storage.Result {
	result := storage.Result{Shape: shape[W]().Keep("path", w.Spec.Paths), Keys: w.Keys}
	result.Ranks = w.Spec.Count
	return w.routes.Extend(result)
}

func (w *workload[W]) query() nearest.Query {
	return nearest.Query{Sources: w.Sources, Targets: w.Targets, Count: w.Spec.Count, Inbound: w.Spec.Inbound}
}

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range nearest.Methods[W]() {
		strategies = append(strategies, kind.Strategy{
			Method: method.Info,
			Layout: storage.RowsLayout,
			Size:   w.items,

			IgnoresStorage: w.routes.HasSums(),
			Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := w.Split.Nearest(method).Estimate(ctx, w.G, w.query(), w.routes.Ask(opts))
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
func (w *workload[W]) items(_ context.Context, opts algo.Options) (int64, error) {
	rows, nodes, err := w.Split.NearestSize(w.G, w.query(), opts)
	if !opts.Paths {
		return rows, err
	}
	return kind.ItemsOf(rows, nodes), err
}

// batch collects rows.
type batch[W graph.Length] struct {
	sources, targets []int32
	ranks            []int64
	distances        []W
	paths            [][]int32
	// size counts the rows and the nodes of their paths.
	size int
}

func (w *workload[W]) run(ctx context.Context, method nearest.Method[W], opts algo.Options, out *kind.Output) error {
	var (
		rows  batch[W]
		tally algo.Tally[W]
	)
	checker, statuses := w.startCheck(opts, out), map[string]int64{}
	routes := w.routes.NewBatch(checker.Checker)
	flush := func() error {
		vectors := []storage.Vector{kind.NodeVector(rows.sources), {Ints: rows.ranks}, kind.NodeVector(rows.targets), kind.LengthVector(rows.distances)}
		if w.Spec.Paths {
			vectors = append(vectors, kind.PathVector(rows.paths))
		}
		tally.AddAll(rows.distances)
		more, err := routes.Take(out)
		if err == nil {
			err = out.WriteRows(ctx, len(rows.sources), append(vectors, more...)...)
		}
		rows = batch[W]{rows.sources[:0], rows.targets[:0], rows.ranks[:0], rows.distances[:0], rows.paths[:0], 0}
		return err
	}
	var answered int64
	err := w.Split.Nearest(method).Run(ctx, w.G, w.query(), opts, func(source int32, matches []nearest.Match[W]) error {
		if err := checker.matches(source, matches); err != nil {
			return err
		}
		if len(matches) > 0 {
			answered++
		}
		for _, match := range matches {
			routes.Add(w.routeOf(source, match), match.Sums)
		}
		if rows.add(source, matches, w.Spec.Paths); rows.size < kind.RowsPerBatch {
			return nil
		}
		return flush()
	})
	if err == nil {
		err = flush()
	}
	if err == nil {
		err = out.Check(func() error { return checker.finish(ctx) })
	}
	if err != nil {
		return err
	}
	first, end := opts.Shard.Clip(0, int64(len(w.Sources)))
	statuses[storage.Answered], statuses[noTarget] = answered, end-first-answered
	out.Stats.Rows, out.Stats.Statuses = new(tally.Count), statuses
	return kind.Summarize(&out.Stats, &tally)
}

// routeOf has the ends of a match in the direction that is measured.
func (w *workload[W]) routeOf(source int32, match nearest.Match[W]) check.Route[W] {
	route := check.Route[W]{First: source, Last: match.Target, Length: match.Distance, Path: match.Path}
	if w.Spec.Inbound {
		route.First, route.Last = route.Last, route.First
	}
	return route
}

// noTarget counts, in the summary, the sources that have no row.
const noTarget = "no_target"

func (b *batch[W]) add(source int32, matches []nearest.Match[W], withPaths bool) {
	for i, match := range matches {
		b.sources, b.ranks = append(b.sources, source), append(b.ranks, int64(i+1))
		b.targets, b.distances = append(b.targets, match.Target), append(b.distances, match.Distance)
		if b.size += 1 + len(match.Path); withPaths {
			b.paths = append(b.paths, match.Path)
		}
	}
}
