package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/spanner"
)

// hubDegree is the degree above which the paper calls a node high.
func (s settings[W]) hubDegree() int {
	return s.threshold(math.Sqrt(float64(s.core.Nodes())))
}

// withoutHubEdges drops the edges between two nodes of more than the given degree.
func withoutHubEdges[W graph.Length](ctx context.Context, g *graph.Graph[W], degree int) (*graph.Graph[W], error) {
	return derive(ctx, g, func() *graph.Graph[W] {
		return g.Filter(func(tail, head int32, _ W) bool { return min(g.Degree(tail), g.Degree(head)) <= degree })
	})
}

// countHubs counts the nodes of more than the given degree.
func (e *estimator[W]) countHubs(degree int) (hubs float64) {
	for node := range int32(e.core.Nodes()) {
		if e.core.Degree(node) > degree {
			hubs++
		}
	}
	return hubs
}

// tolerantSpanner returns a (2k-1)-spanner that stays one when any edge fails.
// With all the edges at a node added, it has a cycle through that node of at most
// 2k-1 times its shortest (Lemma 5.3). It also holds the edges of any extra subgraphs.
//
// The paper cites a random construction that survives the loss of a node, but
// its proof removes only an edge. For that, a spanner and a second one of the
// edges left over are certain: each other edge then has two disjoint detours.
func tolerantSpanner[W graph.Length](ctx context.Context, g *graph.Graph[W], k int, seed uint64, extra ...*graph.Graph[W]) (*graph.Graph[W], error) {
	first, err := spanner.Multiplicative(ctx, g, k, seed)
	if err != nil {
		return nil, err
	}
	rest, err := derive(ctx, g, func() *graph.Graph[W] {
		return g.Filter(func(tail, head int32, _ W) bool {
			_, taken := first.Weight(tail, head)
			return !taken
		})
	})
	if err != nil {
		return nil, err
	}
	second, err := spanner.Multiplicative(ctx, rest, k, seed+1)
	if err != nil {
		return nil, err
	}
	return derive(ctx, g, func() *graph.Graph[W] {
		all := spanner.Select(g)
		for _, part := range append(extra, first, second) {
			all.AddGraph(part)
		}
		return all.Graph()
	})
}

// keptCycles says what a spanner with the given bound does to cycles: each one
// longer than shortest leaves one through the same node within the returned bound
// (Lemma 5.4).
//
// Cut the cycle into ⌈α⌉+2 parts and replace each with a path of the spanner. A
// part and its replacement are together shorter than the cycle, so they use each
// edge at the node an even number of times. The replacements therefore use the
// cycle's edge at the node an odd number of times, and hold a cycle through it.
func keptCycles(bound algo.Tolerance) (shortest float64, kept algo.Tolerance) {
	parts := math.Ceil(bound.Stretch) + 2
	return math.Floor(parts * (bound.Stretch + bound.Additive + 1)), algo.Tolerance{Stretch: bound.Stretch, Additive: parts * bound.Additive}
}

// onSpanner estimates the cycles of a subgraph within a whole stretch of at least 2.
// The subgraph makes the cycles that matter longer by at most kept.
func (r *run[W]) onSpanner(ctx context.Context, subgraph *graph.Graph[W], kept algo.Tolerance, stretch int) error {
	solve := solver[W](sample[W])
	if stretch > 2 {
		// The paper's "k-approximation" is k+ε, so this takes a ring less.
		solve = growBalls[W](stretch - 1)
	}
	return r.withPromise(algo.Tolerance{Stretch: float64(stretch)}, algo.UpperBound(kept, r.limit)).solveSubgraph(ctx, subgraph, nil, solve)
}
