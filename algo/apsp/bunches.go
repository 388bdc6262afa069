package apsp

// Method bunches: (2, 0) or (2+ε, 0) on undirected graphs, weighted too.
//
// Baswana and Kavitha, "Faster Algorithms for All-Pairs Approximate Shortest
// Paths in Undirected Graphs", as told by Dory et al., "Fast 2-Approximate
// All-Pairs Shortest Paths".
//
// The pivots are nested random samples, which shrink level by level from all nodes
// to about √n. Those of the top level get exact rows. At each level, a node's ball
// holds the nodes that are nearer than its nearest pivot.
//
// If a node of a shortest path lies outside the balls of both ends, one end has its
// pivot within d/2, and the route through that pivot is within 2d. Take the last
// level at which that is so. The next level's balls cover the path, which therefore
// runs through one ball, along one edge and through another ball. So a pivot below
// the top needs only the routes of that form, starting from the nodes whose pivot
// it is. The cost is O(√n·m·log n) at the top and O(n²) at each level, and the rows
// take about n²/8 cells.
//
// Departures from the papers:
//   - A level keeps one pivot in 8, not one in 2, which saves memory and passes.
//   - The second ball is read from lists, where the paper searches.
//   - Below the top level, an edge is dropped if it is longer than the top-level
//     radii of its two ends together. The top level serves any pair that needs it.
//   - For 2+ε, the paper's hopset and matrix product are replaced by searches of a
//     (1+ε/2)-spanner, from [sparsify]. It has no bound on its size, and may keep
//     every edge.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

func bunchesMethod[W graph.Length]() Method[W] {
	info := stretchOf(2, "bunches", "Baswana and Kavitha 2010; Dory et al. 2024")
	info.Accepts, info.Promise = info.Accepts|algo.Weighted, "×2 or ×(2+ε)"
	info.Fit = func(shape algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
		const mostStretch = 4
		if !shape.Weighted {
			return algo.Tolerance{Stretch: 2}, want.Stretch >= 2
		}
		return algo.Tolerance{Stretch: min(want.Stretch, mostStretch)}, want.Stretch >= 2
	}
	return Method[W]{
		Info:    info,
		prepare: inExactCells(prepareBunches[uint8, W], prepareBunches[uint16, W], prepareBunches[uint32, W], prepareBunches[W, W]),
		forecast: func(_ context.Context, p *problem[W]) (forecast, error) {
			return forecastOracle(p, bunchShares(p.graph.Nodes())), nil
		},
	}
}

// bunchShares returns the share of the nodes in each level above the first.
func bunchShares(nodes int) []float64 {
	const thinning = 8
	top := math.Sqrt(float64(nodes))
	shares := make([]float64, max(1, int(math.Round(math.Log(top)/math.Log(thinning)))))
	for i := range shares {
		shares[i] = math.Pow(top, -float64(i+1)/float64(len(shares)))
	}
	return shares
}

func prepareBunches[T kernel.Cell, W graph.Length](ctx context.Context, p *problem[W]) (*solver, error) {
	shares := bunchShares(p.graph.Nodes())
	memory := forecastOracle(p, shares).footprint
	if err := p.checkMemory(memory); err != nil {
		return nil, err
	}
	oracle, err := newBunchOracle[T](ctx, p, shares, p.promise.Stretch/2-1)
	return rowSolver(p.graph.Nodes(), memory, oracle.newRouter), err
}

// bunchOracle is a distance oracle made of levels of pivots. At the first level
// every node is a pivot. Its rows are not stored, but computed from first when they
// are needed; levels holds the levels above it.
type bunchOracle[T kernel.Cell, W graph.Length] struct {
	levels []*pivotLevel[T, W]
	first  ballRoutes[W]
}

// newBunchOracle gives estimates within 2·(1+epsilon). The graph need not be connected.
func newBunchOracle[T kernel.Cell, W graph.Length](ctx context.Context, p *problem[W], shares []float64, epsilon float64) (*bunchOracle[T, W], error) {
	g := sparsify(p.graph, epsilon)
	sets := p.samplePivots(g, shares...)
	o := &bunchOracle[T, W]{levels: make([]*pivotLevel[T, W], len(sets))}
	var above ballRoutes[W]
	for i := len(sets) - 1; i >= 0; i-- {
		l, err := newPivotLevel[T](ctx, g, sets[i])
		if err != nil {
			return o, err
		}
		if o.levels[i] = l; i == len(sets)-1 {
			err = l.searchAll(ctx, g, p.cutoff, p.workers)
			g = g.Filter(func(a, b int32, weight W) bool { return weight <= l.Radius[a]+l.Radius[b] })
		} else {
			err = l.routeFromPivots(ctx, above, p.workers)
		}
		if err != nil {
			return o, err
		}
		above.graph = g
		if above.balls, above.clusters, err = bunch.Balls(ctx, g, l.Forest, p.workers); err != nil {
			return o, err
		}
	}
	o.first = above
	return o, nil
}

// routeFromPivots fills each pivot's row with the routes that lead to a node whose
// pivot it is, and from there on through the balls of the level above.
func (l *pivotLevel[T, W]) routeFromPivots(ctx context.Context, above ballRoutes[W], workers int) error {
	served := make([][]bunch.Member[W], len(l.pivots)+1)
	for node, slot := range l.slot {
		served[slot] = append(served[slot], bunch.Member[W]{Key: l.Radius[node], Node: int32(node)})
	}
	return parallel.Each(ctx, workers, len(l.pivots), func() func(int) error {
		routeByBalls := newBallRouter[T](above)
		return func(slot int) error {
			routeByBalls(l.row(slot), served[slot])
			return nil
		}
	})
}

func (o *bunchOracle[T, W]) newRouter() func(row []T, source int32) {
	routeByBalls := newBallRouter[T](o.first)
	var routers []func([]T, int32)
	for _, l := range o.levels {
		routers = append(routers, l.newRouter())
	}
	return func(row []T, source int32) {
		for _, route := range routers {
			route(row, source)
		}
		routeByBalls(row, []bunch.Member[W]{{Node: source}})
	}
}
