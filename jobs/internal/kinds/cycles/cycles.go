// Package cycles is the job that finds the shortest cycle through each node.
package cycles

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/ruled"
)

var methods = kind.Infos(cycles.Methods[int64](), func(m cycles.Method[int64]) algo.Info { return m.Info })

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Cycles, "cycle length", shape[int64](), methods, newWorkload[int64], newWorkload[float64])

type workload[W graph.Length] struct {
	kind.Simple[W]
	routes *kind.Routes
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	if ruled.Flag(in) != "" {
		base, err := ruled.New(in, in.Spec.Paths)
		return &ruledWorkload[W]{base}, err
	}
	base, routes, err := kind.NewForCycles(in, in.Spec.Paths)
	return &workload[W]{base, routes}, err
}

func (w *workload[W]) Result() storage.Result { return result[W](w.Spec, w.Keys, w.routes) }

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range cycles.Methods[W]() {
		strategies = append(strategies, kind.Strategy{
			Method: method.Info,
			Layout: storage.RowsLayout,
			Rows:   new(int64(w.Nodes)),
			Size:   w.items,
			Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := method.Estimate(ctx, w.G, withCycles(opts, w.routes))
				return cost, 0, err
			},
			Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
				return w.run(ctx, method, withCycles(opts, w.routes), out)
			},
		})
	}
	return strategies
}

// items counts the rows, and the room that their cycles take.
func (w *workload[W]) items(ctx context.Context, opts algo.Options) (int64, error) {
	if !opts.Paths {
		return int64(w.Nodes), nil
	}
	nodes, err := cycles.CycleNodes(ctx, w.G, opts)
	return kind.ItemsOf(int64(w.Nodes), nodes), err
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
	rows := newWriter[W](out, w.Spec, w.routes)
	for node := int32(from); node < int32(to); node++ {
		cycle := rings.Cycle[W]{Length: found.Lengths[node]}
		if opts.Paths && cycle.Length < graph.Infinity[W]() {
			cycle.Nodes = found.Cycle(node)
			if err := checker.Cycle(w.G, cycle.Nodes, cycle.Length, node); err != nil {
				return err
			}
			cycle.Edges = w.routes.CycleEdges(cycle.Nodes)
		}
		if err := rows.add(ctx, node, cycle, found.LowerBounds[node]); err != nil {
			return err
		}
	}
	return rows.finish(ctx, found.Lengths[from:to])
}
