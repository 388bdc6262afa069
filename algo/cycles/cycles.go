// Package cycles finds the shortest cycle through every node. Package girth
// finds only the shortest of all.
//
// [Shortest] does it in one call, and picks a method for the error that you accept.
//
// To set options, take a method from [MethodNamed] or [Methods] and call
// [Method.Run]. The method "search" is exact, takes any graph, and is the fastest
// where cycles are short. On long one-way loops "separator" is exact too, and far
// faster. Elsewhere, allow a tolerance and let [Method.Estimate] tell which of the
// others pays.
//
// Every method is exact on whether a node lies on a cycle, and every length that
// it reports is that of a simple cycle through the node. An undirected cycle has
// at least three nodes, and a directed one two.
package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/selection"
)

// paper is Dalirrooyfard, Jin, Vassilevska Williams and Wein, "Approximation
// Algorithms and Hardness for n-Pairs Shortest Paths and All-Nodes Shortest Cycles".
const paper = "Dalirrooyfard et al. 2022"

// Method is one way to find the cycles. Get it from [MethodNamed] or [Methods].
type Method[W graph.Length] struct {
	algo.Info
	solve solver[W]
	// cost predicts solve.
	cost   func(*estimator[W]) algo.Cost
	tuning tuning
}

// Methods returns the catalogue, with "search" first.
func Methods[W graph.Length]() []Method[W] {
	return []Method[W]{
		searchMethod[W](), sampleMethod[W](), ballGrowingMethod[W](), nearExactMethod[W](),
		faultTolerantMethod[W](), twoSpannersMethod[W](), nearLinearMethod[W](),
		roundtripMethod[W](), roundtripLevelsMethod[W](), separatorMethod[W](),
	}
}

// MethodNamed returns the one of [Methods] that has the given name, such as "search".
// If there is none, the error lists the names.
func MethodNamed[W graph.Length](name string) (Method[W], error) { return catalogue[W]().Named(name) }

func catalogue[W graph.Length]() selection.Catalogue[Method[W]] {
	return selection.Catalogue[Method[W]]{Methods: Methods[W](), Info: func(m Method[W]) algo.Info { return m.Info }}
}

// Result has an entry for each node. Both entries are infinite for a node on no
// cycle, and for one whose shortest cycle is certain to pass MaxDistance.
type Result[W graph.Length] struct {
	// The shortest cycle through a node is between its lower bound and its length.
	Lengths, LowerBounds []W

	witnesses []witness
}

// Cycle returns a cycle of the node's length. It starts at node and lists each
// of its nodes once. It is nil if the node has no length or the run had no
// Paths. Nodes share stored cycles, so each call builds a new slice. It is safe
// for concurrent use.
func (r *Result[W]) Cycle(node int32) []int32 {
	if r.witnesses == nil || r.witnesses[node] == nil {
		return nil
	}
	cycle := r.witnesses[node]()
	start := slices.Index(cycle, node)
	return slices.Concat(cycle[start:], cycle[:start])
}

// Run finds a short cycle through each node of g. It fails with
// [algo.ErrUnsuitable] if the method cannot serve g or the tolerance. In a shard,
// only the entries of its nodes mean anything.
func (m Method[W]) Run(ctx context.Context, g *graph.Graph[W], opts algo.Options) (*Result[W], error) {
	promise, err := m.Admit(algo.ShapeOf(g), opts.Tolerance)
	if err != nil {
		return nil, err
	}
	if !m.Splits {
		opts.Shard = nil
	}
	core, err := algo.Keep(opts.Shard, m.Name, func() (*cyclic.Core[W], error) { return cyclic.PreparedCore(ctx, g, opts) })
	prepared.Clear(opts.Prepared)
	if err != nil {
		return nil, err
	}
	r := newRun(settings[W]{core, opts, m.tuning, promise, algo.Limit[W](opts)})
	if err := r.solveBy(ctx, m.solve); err != nil {
		return nil, err
	}
	return r.result(g.Nodes()), nil
}

// Estimate predicts the cost of Run. To do so it finds the components of g that
// have cycles, and leaves them in opts.Prepared for later estimates and for Run.
func (m Method[W]) Estimate(ctx context.Context, g *graph.Graph[W], opts algo.Options) (algo.Cost, error) {
	promise, err := m.Admit(algo.ShapeOf(g), opts.Tolerance)
	if err != nil {
		return algo.Cost{}, err
	}
	core, err := cyclic.PreparedCore(ctx, g, opts)
	if err != nil {
		return algo.Cost{}, err
	}
	e := newEstimator(ctx, settings[W]{core, opts, m.tuning, promise, algo.Limit[W](opts)})
	cost := cyclic.CoreCost(g)
	cost.Memory += e.resultBytes(g.Nodes())
	if len(e.probes.Sample) == 0 {
		return cost, nil
	}
	if !promise.IsExact() {
		cost = sum(cost, e.subgraphsCost(1))
	}
	return sum(cost, m.cost(e)), context.Cause(ctx)
}

// always returns a Tightest function for a promise that does not depend on the
// graph.
func always(promise algo.Tolerance) func(algo.Shape) algo.Tolerance {
	return func(algo.Shape) algo.Tolerance { return promise }
}

// CycleNodes predicts how many nodes the shortest cycles of all nodes hold together, from the
// searches that [Method.Estimate] makes.
func CycleNodes[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (int64, error) {
	core, err := cyclic.PreparedCore(ctx, g, opts)
	if err != nil {
		return 0, err
	}
	sample, total := core.Probes(ctx, algo.Limit[W](opts)).Sample, 0
	for _, probe := range sample {
		if probe.Length < graph.Infinity[W]() {
			total += len(core.Expand(probe.Cycle))
		}
	}
	return int64(float64(total) / float64(max(len(sample), 1)) * float64(min(core.Nodes(), g.Nodes()))), context.Cause(ctx)
}
