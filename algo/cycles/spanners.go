package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/spanner"
)

// hubDegree returns √n. A node of higher degree is a hub, which the paper calls a
// high-degree node.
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

// tolerantSpanner returns a fault-tolerant (2k-1)-spanner: one that keeps its
// stretch when any one edge is removed. Add all the edges at a node to it, and it
// has a cycle through that node of at most 2k-1 times the shortest (Lemma 5.3). The
// result also holds the edges of any extra subgraphs.
//
// The paper cites a random construction that survives the loss of a node, but its
// proof removes only an edge. For that, it is enough to take a spanner, and a
// second spanner of the edges left over. Each other edge then has two edge-disjoint
// detours, with no chance involved.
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

// keptCycles says how well a spanner with the given bound on distances preserves
// cycles. If a node is on a cycle longer than shortest, the spanner has a cycle
// through that node whose length is within kept of it (Lemma 5.4).
//
// Cut the cycle into ⌈α⌉+2 parts and replace each with a path of the spanner. A
// part and its replacement are together shorter than the cycle, so they use each
// edge at the node an even number of times. The replacements therefore use the
// cycle's edge at the node an odd number of times, and hold a cycle through it.
func keptCycles(bound algo.Tolerance) (shortest float64, kept algo.Tolerance) {
	parts := math.Ceil(bound.Stretch) + 2
	return math.Floor(parts * (bound.Stretch + bound.Additive + 1)), algo.Tolerance{Stretch: bound.Stretch, Additive: parts * bound.Additive}
}

// onSpanner estimates the cycles of a subgraph, within an integer stretch of at
// least 2. kept says how much longer the cycles that matter can be in the subgraph,
// and the limit is raised to match.
func (r *run[W]) onSpanner(ctx context.Context, subgraph *graph.Graph[W], kept algo.Tolerance, stretch int) error {
	solve := solver[W](sample[W])
	if stretch > 2 {
		// The paper's "k-approximation" is really k+ε, so this uses one layer
		// fewer.
		solve = growBalls[W](stretch - 1)
	}
	return r.withPromise(algo.Tolerance{Stretch: float64(stretch)}, algo.UpperBound(kept, r.limit)).solveSubgraph(ctx, subgraph, nil, solve)
}
