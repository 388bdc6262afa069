// Package reach is the job that sums each source's distances to the targets it reaches.
package reach

import (
	"context"
	"errors"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/reach"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Reach, "eccentricity", shape[int64](storage.Column{Name: withinPrefix, Type: storage.IntColumn, IsPrefix: true}),
	kind.Infos(reach.Methods[int64](), func(m reach.Method[int64]) algo.Info { return m.Info }),
	newWorkload[int64], newWorkload[float64])

const withinPrefix = "within_"

func shape[W graph.Length](within ...storage.Column) storage.Shape {
	return storage.Shape{Columns: append([]storage.Column{
		kind.NodeKey("node"), {Name: "reached", Type: storage.IntColumn, IsRequired: true},
		kind.LengthColumn[W]("total_distance", storage.ValueRole), kind.LengthColumn[W]("eccentricity", storage.ValueRole),
		{Name: "closeness", Type: storage.RealColumn, IsRatio: true}, {Name: "harmonic", Type: storage.RealColumn, IsRatio: true},
	}, within...)}
}

type workload[W graph.Length] struct {
	kind.BySource[W]
	query  reach.Query
	within []storage.Column
	scale  kind.Scale
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewBySource(in)
	if err != nil {
		return nil, err
	}
	w := &workload[W]{BySource: base, scale: in.Scale}
	w.query = reach.Query{Sources: w.Sources, Targets: w.Targets, CountSelf: w.HasTargets, Inbound: in.Spec.Inbound}
	counted := storage.IntColumn
	if w.HasTargets && in.Question.Mass != nil {
		w.query.Mass, counted = in.Question.Mass, storage.RealColumn
	}
	distances, err := spelling.ParseDistances(in.Spec.Within)
	for _, distance := range distances {
		w.query.Within = append(w.query.Within, w.scale.Up(distance))
		w.within = append(w.within, storage.Column{Name: withinPrefix + spelling.DistanceInName(distance), Type: counted})
	}
	return w, err
}

func (w *workload[W]) Result() storage.Result {
	return storage.Result{Shape: shape[W](w.within...), Keys: w.Keys}
}

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range reach.Methods[W]() {
		// Every shard would repeat the searches from the targets.
		info := method.Info
		info.Splits = len(w.Sources) <= len(w.Targets)
		strategies = append(strategies, kind.Strategy{
			Method: info,
			Layout: storage.RowsLayout,
			Rows:   new(int64(len(w.Sources))),
			Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := w.Split.Reach(method).Estimate(ctx, w.G, w.query, opts)
				return cost, 0, err
			},
			Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
				return w.run(ctx, method, opts, out)
			},
		})
	}
	return strategies
}

func (w *workload[W]) run(ctx context.Context, method reach.Method[W], opts algo.Options, out *kind.Output) error {
	found, err := w.Split.Reach(method).Run(ctx, w.G, w.query, opts)
	if errors.Is(err, graph.ErrWeightsTooLarge) {
		return fault.Input("%w; use a larger unit, or give the weights as floating-point numbers", err)
	} else if err != nil {
		return err
	}
	first, _ := opts.Shard.Clip(0, int64(len(w.Sources)))
	if err := w.check(ctx, found, int32(first), opts, out); err != nil {
		return err
	}
	for done := 0; done < len(found.Sums); done += kind.RowsPerBatch {
		end := min(done+kind.RowsPerBatch, len(found.Sums))
		if err := out.WriteRows(ctx, end-done, w.vectors(w.Sources[first:], found, done, end)...); err != nil {
			return err
		}
	}
	var tally algo.Tally[W]
	for _, sums := range found.Sums {
		if sums.Reached > 0 {
			tally.Add(sums.Eccentricity, 1)
		}
	}
	if out.Stats.Rows = new(int64(len(found.Sums))); !w.HasSources && !w.HasTargets && opts.MaxDistance == nil {
		out.Stats.Extent = extentOf(found.Sums)
	}
	return kind.Summarize(&out.Stats, &tally)
}

// vectors returns a range of the rows. Closeness and harmonic divide by lengths, so they
// are multiplied by the scale.
func (w *workload[W]) vectors(sources []int32, found *reach.Result[W], first, end int) []storage.Vector {
	rows := end - first
	reached, totals, eccentricities := make([]int64, rows), make([]W, rows), make([]W, rows)
	closeness, harmonic := storage.Vector{Reals: make([]float64, rows), Nulls: make([]bool, rows)}, make([]float64, rows)
	for row, sums := range found.Sums[first:end] {
		reached[row], totals[row], eccentricities[row], harmonic[row] = sums.Reached, sums.Total, sums.Eccentricity, w.scale.Up(sums.Harmonic)
		if closeness.Nulls[row] = sums.Total == 0; sums.Total > 0 {
			closeness.Reals[row] = w.scale.Up(float64(sums.Reached)) / float64(sums.Total)
		}
	}
	vectors := []storage.Vector{
		kind.NodeVector(sources[first:end]), {Ints: reached}, kind.LengthVector(totals), kind.LengthVector(eccentricities), closeness, {Reals: harmonic},
	}
	for _, within := range found.Within {
		vector := storage.Vector{Reals: within[first:end]}
		if w.query.Mass == nil {
			vector = storage.Vector{Ints: make([]int64, rows)}
			for row, count := range within[first:end] {
				vector.Ints[row] = int64(count)
			}
		}
		vectors = append(vectors, vector)
	}
	return vectors
}

// extentOf returns nil if no node reaches another.
func extentOf[W graph.Length](all []reach.Sums[W]) *kind.Extent {
	var (
		extent kind.Extent
		centre reach.Sums[W]
	)
	for _, sums := range all {
		extent.Pairs, extent.Total = extent.Pairs+sums.Reached, extent.Total+float64(sums.Total)
		if sums.Reached > centre.Reached || sums.Reached == centre.Reached && sums.Eccentricity < centre.Eccentricity {
			centre = sums
		}
	}
	if extent.Pairs == 0 {
		return nil
	}
	extent.MostReached, extent.Radius = centre.Reached, kind.Number(centre.Eccentricity)
	return &extent
}
