package jobs

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/connectors"
)

// girthWorkload finds the graph's shortest cycle.
type girthWorkload[W graph.Length] struct{ loaded[W] }

func (w *girthWorkload[W]) result() connectors.Result {
	return connectors.Result{
		Columns: []connectors.Column{lengthColumn[W]("length"), lengthColumn[W]("lower_bound"), pathColumn("cycle")},
		Keys:    w.keys,
	}
}

func (w *girthWorkload[W]) routes() []route {
	var routes []route
	for _, method := range girth.Methods[W]() {
		routes = append(routes, route{
			method: method.Info,
			layout: connectors.RowsLayout,
			size:   fixedSize(1),
			estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := method.Estimate(ctx, w.graph, opts)
				return cost, 0, err
			},
			run: func(ctx context.Context, opts algo.Options, out *output) error { return w.run(ctx, method, opts, out) },
		})
	}
	return routes
}

func (w *girthWorkload[W]) run(ctx context.Context, method girth.Method[W], opts algo.Options, out *output) error {
	opts.Paths = true
	found, err := method.Run(ctx, w.graph, opts)
	if err != nil {
		return err
	}
	if err := out.check(func() error { return w.check(ctx, newChecker[W](out, opts, w.keys), found, opts) }); err != nil {
		return err
	}
	out.outcome.Rows = new(int64(1))
	if found.Length < graph.Infinity[W]() {
		length := new(number(found.Length))
		out.outcome.Sum, out.outcome.Max, out.outcome.Girth = length, length, length
	}
	return out.writeRows(ctx, 1, nullableVector([]W{found.Length}), nullableVector([]W{found.LowerBound}), pathVector([][]int32{found.Cycle}))
}

// check walks the cycle, and holds it to the shortest one that passes through
// a sampled node or through the cycle's first. That is all a sample can know
// of the girth.
func (w *girthWorkload[W]) check(ctx context.Context, check *checker[W], found girth.Result[W], opts algo.Options) error {
	first := found.Cycle[:min(1, len(found.Cycle))]
	if found.Length < graph.Infinity[W]() {
		if len(first) == 0 {
			return check.broken(nil, "the girth comes without its cycle")
		}
		if err := checkCycle(check, w.graph, found.Cycle, found.Length, first[0]); err != nil {
			return err
		}
	}
	truths, err := sampleCycles(ctx, w.graph, opts, first...)
	if err != nil {
		return err
	}
	shortest := graph.Infinity[W]()
	for _, length := range truths {
		shortest = min(shortest, length)
	}
	return check.compareBounds(shortest, found.LowerBound, found.Length, first...)
}
