// Package cycles is the job that finds the shortest cycle through each node.
package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Cycles, "cycle length", shape[int64](),
	kind.Infos(cycles.Methods[int64](), func(m cycles.Method[int64]) algo.Info { return m.Info }),
	newWorkload[int64], newWorkload[float64])

func shape[W graph.Length]() storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		kind.NodeKey("node"), kind.LengthColumn[W]("length", storage.ValueRole), kind.LengthColumn[W]("lower_bound", storage.ValueRole), kind.PathColumn("cycle"),
	}}
}

type workload[W graph.Length] struct{ kind.Simple[W] }

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewForCycles(in)
	return &workload[W]{base}, err
}

func (w *workload[W]) Result() storage.Result {
	return storage.Result{Shape: shape[W]().Keep("cycle", w.Spec.Paths), Keys: w.Keys}
}

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range cycles.Methods[W]() {
		strategies = append(strategies, kind.Strategy{
			Method: method.Info,
			Layout: storage.RowsLayout,
			Rows:   new(int64(w.Nodes)),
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

func (w *workload[W]) run(ctx context.Context, method cycles.Method[W], opts algo.Options, out *kind.Output) error {
	if opts.Shard == nil && w.Nodes < w.G.Nodes() {
		opts.Shard = &algo.Shard{End: int64(w.Nodes)} // a method that splits then makes no search for a via node
	}
	found, err := method.Run(ctx, w.G, opts)
	if err != nil {
		return err
	}
	checker := kind.NewChecker[W](out, opts, w.Keys)
	if err := out.Check(func() error { return w.checkSample(ctx, checker, found, opts) }); err != nil {
		return err
	}
	from, to := opts.Shard.Clip(0, int64(w.Nodes))
	found.Lengths = found.Lengths[:to]
	for first := int(from); first < int(to); {
		if first, err = w.writeFrom(ctx, first, found, checker, out); err != nil {
			return err
		}
	}
	var tally algo.Tally[W]
	tally.AddAll(found.Lengths[from:])
	out.Stats.Rows, out.Stats.OnCycle = new(to-from), new(tally.Count)
	if tally.Count > 0 {
		out.Stats.Girth = new(kind.Number(slices.Min(found.Lengths[from:])))
	}
	return kind.Summarize(&out.Stats, &tally)
}

// writeFrom writes one batch, which is shorter if its cycles are long, and
// returns the node after it.
func (w *workload[W]) writeFrom(ctx context.Context, first int, found *cycles.Result[W], checker *check.Checker[W], out *kind.Output) (end int, err error) {
	var (
		nodes []int32
		paths [][]int32
	)
	for size := 0; first+len(nodes) < len(found.Lengths) && size < kind.RowsPerBatch; size++ {
		node := int32(first + len(nodes))
		nodes = append(nodes, node)
		if !w.Spec.Paths {
			continue
		}
		var cycle []int32
		if length := found.Lengths[node]; length < graph.Infinity[W]() {
			cycle = found.Cycle(node)
			if err := checker.Cycle(w.G, cycle, length, node); err != nil {
				return 0, err
			}
		}
		paths, size = append(paths, cycle), size+len(cycle)
	}
	end = first + len(nodes)
	vectors := []storage.Vector{kind.NodeVector(nodes), kind.NullableVector(found.Lengths[first:end]), kind.NullableVector(found.LowerBounds[first:end])}
	if w.Spec.Paths {
		vectors = append(vectors, kind.PathVector(paths))
	}
	return end, out.WriteRows(ctx, len(nodes), vectors...)
}
