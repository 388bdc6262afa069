package apsp

// Method pivots: (3, 0) on undirected graphs, weighted too.
//
// Dor, Halperin and Zwick, "All Pairs Almost Shortest Paths", after Cohen and Zwick.
//
// Some √n pivots get exact rows, and each node's ball, which ends at its nearest
// pivot, is searched exactly. A target outside the ball is at least as far as the
// pivot, so the route through the pivot is at most 3 times too long. That takes
// O(√n·m·log n) steps for the pivots, and a few for each cell. The pivots are a
// random sample, which decides the sizes of the balls but not the promise.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

func pivotsMethod[W graph.Length]() Method[W] {
	info := stretchOf(3, "pivots", "Dor, Halperin and Zwick 1996")
	info.Accepts |= algo.Weighted
	return Method[W]{
		Info:    info,
		prepare: inExactCells(preparePivots[uint8, W], preparePivots[uint16, W], preparePivots[uint32, W], preparePivots[W, W]),
		forecast: func(_ context.Context, p *problem[W]) (forecast, error) {
			return forecastOracle(p, pivotShares(p)), nil
		},
	}
}

func pivotShares[W graph.Length](p *problem[W]) []float64 {
	return []float64{1 / math.Sqrt(float64(p.graph.Nodes()))}
}

func preparePivots[T kernel.Cell, W graph.Length](ctx context.Context, p *problem[W]) (*solver, error) {
	memory := forecastOracle(p, pivotShares(p)).footprint
	if err := p.checkMemory(memory); err != nil {
		return nil, err
	}
	g := sparsify(p.graph, 0)
	top, err := newPivotLevel[T](ctx, g, p.samplePivots(g, pivotShares(p)...)[0])
	if err == nil {
		err = top.searchAll(ctx, g, p.cutoff, p.workers)
	}
	if err != nil {
		return nil, err
	}
	balls, clusters, err := bunch.Balls(ctx, g, top.Forest, p.workers)
	return rowSolver(g.Nodes(), memory, func() func([]T, int32) {
		route := top.newRouter()
		return func(row []T, source int32) {
			route(row, source)
			for _, members := range [][]bunch.Member[W]{balls[source], clusters[source]} {
				for _, member := range members {
					lower(&row[member.Node], member.Key)
				}
			}
		}
	}), err
}
