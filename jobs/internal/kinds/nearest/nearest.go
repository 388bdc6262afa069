// Package nearest is the job that finds the nearest few targets of each source.
package nearest

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/nearest"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/reference"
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
			Size:   w.countRows,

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

// countRows is an upper bound, unless so many targets are asked for that it matters how
// many a source reaches. That comes from the check's sample.
func (w *workload[W]) countRows(ctx context.Context, opts algo.Options) (int64, error) {
	const few = 16
	perSource := float64(min(w.Spec.Count, len(w.Targets)))
	if perSource > few {
		truths, err := w.SampleDistances(ctx, opts, new(kind.Output))
		if err != nil {
			return 0, err
		}
		perSource = 0
		for position, distances := range truths {
			perSource += float64(len(reference.Nearest(distances, w.Sources[position], w.Targets, w.Spec.Count, algo.Limit[W](opts))))
		}
		perSource /= float64(max(len(truths), 1))
	}
	return kind.Saturate(perSource * float64(len(w.Sources))), nil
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
	truths, err := w.SampleDistances(ctx, opts, out)
	if err != nil {
		return err
	}
	var (
		rows  batch[W]
		tally algo.Tally[W]
	)
	checker, statuses := kind.NewChecker[W](out, opts, w.Keys), map[string]int64{}
	routes := w.routes.NewBatch(checker)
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
	position, _ := opts.Shard.Clip(0, int64(len(w.Sources)))
	var answered int64
	err = w.Split.Nearest(method).Run(ctx, w.G, w.query(), opts, func(source int32, matches []nearest.Match[W]) error {
		if err := w.check(checker, source, matches, truths[int32(position)]); err != nil {
			return err
		}
		if position++; len(matches) > 0 {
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

// check walks every path, and compares a source's matches with its true distances if it
// is in the sample.
func (w *workload[W]) check(checker *check.Checker[W], source int32, matches []nearest.Match[W], truths []W) error {
	for i := 0; i < len(matches) && w.Spec.Paths; i++ {
		from, to := source, matches[i].Target
		if w.Spec.Inbound {
			from, to = to, from
		}
		if length, joins := check.Walk(w.G, matches[i].Path, from, to); !joins || !algo.Keeps(algo.Exact(), length, matches[i].Distance) {
			return checker.Broken([]int32{source, matches[i].Target}, "the stored path is none, or has another length than %v", matches[i].Distance)
		}
	}
	if truths == nil {
		return nil
	}
	wanted := reference.Nearest(truths, source, w.Targets, w.Spec.Count, checker.Limit)
	for rank, match := range matches {
		if err := checker.Compare(truths[match.Target], match.Distance, source, match.Target); err != nil {
			return err
		}
		// Rounding may order two real distances either way, so only their values must agree.
		_, isTarget := slices.BinarySearch(w.Targets, match.Target)
		if !isTarget || rank < len(wanted) && match.Target != wanted[rank] && (!graph.IsReal[W]() || !algo.AtMost(match.Distance, truths[wanted[rank]])) {
			return checker.Broken([]int32{source, match.Target}, "another target should have the rank %d", rank+1)
		}
	}
	for _, target := range wanted[min(len(matches), len(wanted)):] {
		if err := checker.Compare(truths[target], graph.Infinity[W](), source, target); err != nil {
			return err
		}
	}
	return nil
}
