package jobs

import (
	"context"
	"maps"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/reference"
)

// cyclesWorkload finds the shortest cycle through each node.
type cyclesWorkload[W graph.Length] struct{ loaded[W] }

func (w *cyclesWorkload[W]) result() connectors.Result {
	columns := []connectors.Column{nodeColumn("node"), lengthColumn[W]("length"), lengthColumn[W]("lower_bound")}
	if w.job.Paths {
		columns = append(columns, pathColumn("cycle"))
	}
	return connectors.Result{Columns: columns, Keys: w.keys}
}

func (w *cyclesWorkload[W]) routes() []route {
	var routes []route
	for _, method := range cycles.Methods[W]() {
		routes = append(routes, route{
			method: method.Info,
			layout: connectors.RowsLayout,
			size:   fixedSize(int64(w.graph.Nodes())),
			estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := method.Estimate(ctx, w.graph, opts)
				return cost, 0, err
			},
			run: func(ctx context.Context, opts algo.Options, out *output) error { return w.run(ctx, method, opts, out) },
		})
	}
	return routes
}

func (w *cyclesWorkload[W]) run(ctx context.Context, method cycles.Method[W], opts algo.Options, out *output) error {
	found, err := method.Run(ctx, w.graph, opts)
	if err != nil {
		return err
	}
	check := newChecker[W](out, opts, w.keys)
	if err := out.check(func() error { return w.checkSample(ctx, check, found, opts) }); err != nil {
		return err
	}
	from, to := opts.Shard.Clip(0, int64(w.graph.Nodes()))
	found.Lengths = found.Lengths[:to]
	for first := int(from); first < int(to); {
		if first, err = w.writeFrom(ctx, first, found, check, out); err != nil {
			return err
		}
	}
	var tally algo.Tally[W]
	tally.AddAll(found.Lengths[from:])
	describeValues(out, &tally)
	out.outcome.Rows, out.outcome.OnCycle = new(to-from), new(tally.Count)
	if tally.Count > 0 {
		out.outcome.Girth = new(number(slices.Min(found.Lengths[from:])))
	}
	return nil
}

// writeFrom writes one batch, which is shorter if its cycles are long, and
// returns the node after it.
func (w *cyclesWorkload[W]) writeFrom(ctx context.Context, first int, found *cycles.Result[W], check *checker[W], out *output) (end int, err error) {
	var (
		nodes []int32
		paths [][]int32
	)
	for size := 0; first+len(nodes) < len(found.Lengths) && size < rowsPerBatch; size++ {
		node := int32(first + len(nodes))
		nodes = append(nodes, node)
		if !w.job.Paths {
			continue
		}
		var cycle []int32
		if length := found.Lengths[node]; length < graph.Infinity[W]() {
			cycle = found.Cycle(node)
			if err := checkCycle(check, w.graph, cycle, length, node); err != nil {
				return 0, err
			}
		}
		paths, size = append(paths, cycle), size+len(cycle)
	}
	end = first + len(nodes)
	vectors := []connectors.Vector{nodeVector(nodes), nullableVector(found.Lengths[first:end]), nullableVector(found.LowerBounds[first:end])}
	if w.job.Paths {
		vectors = append(vectors, pathVector(paths))
	}
	return end, out.writeRows(ctx, len(nodes), vectors...)
}

func (w *cyclesWorkload[W]) checkSample(ctx context.Context, check *checker[W], found *cycles.Result[W], opts algo.Options) error {
	truths, err := sampleCycles(ctx, w.graph, opts)
	if err != nil {
		return err
	}
	for _, node := range slices.Sorted(maps.Keys(truths)) {
		if err := check.compareBounds(truths[node], found.LowerBounds[node], found.Lengths[node], node); err != nil {
			return err
		}
	}
	return nil
}

// sampleCycles returns the true shortest cycles of a sample and of the given nodes.
func sampleCycles[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, also ...int32) (map[int32]W, error) {
	nodes := sampleNodes(opts.Seed, searchesOn(g), g.Nodes(), nil, func(node int32) bool {
		return g.Degree(node) > 1 || g.Directed() && g.Degree(node) > 0
	})
	return searchFrom(ctx, opts, append(only(nodes, holds(opts.Shard)), also...), func(node int32) W { return reference.ShortestCycle(g, node) })
}

// checkCycle makes sure that a cycle is simple, starts at node and has the stated length.
func checkCycle[W graph.Length](check *checker[W], g *graph.Graph[W], cycle []int32, length W, node int32) error {
	walked, err := reference.CycleLength(g, cycle)
	switch {
	case err != nil:
		return check.broken([]int32{node}, "the stored cycle is none: %v", err)
	case cycle[0] != node || !algo.Keeps(algo.Exact(), walked, length):
		return check.broken([]int32{node}, "the stored cycle starts elsewhere, or has length %v and not %v", walked, length)
	}
	return nil
}
