package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// faultTolerantMethod is within 6d+1, in about m + n^(11/6) steps. A hub is a node
// of degree above √n. Ball growing serves the cycles that have no edge between two
// hubs. Any other cycle has a source within (d+1)/2 of each of its nodes. That
// source searches a fault-tolerant 5-spanner together with all the edges at its
// Voronoi cell. In that graph the node has a cycle of at most 5d.
func faultTolerantMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "fault-tolerant", Reference: true, Accepts: algo.Undirected, Promise: "×6 +1",
			Source: paper + ", Theorem 1.5", Tightest: always(algo.Tolerance{Stretch: 6, Additive: 1}),
		},
		solve: func(ctx context.Context, r *run[W]) error {
			if err := r.phase(0.5).growBallsBetweenHubs(ctx); err != nil {
				return err
			}
			return r.phase(0.5).searchHubCells(ctx)
		},
		cost: faultTolerantCost[W],
	}
}

// faultTolerantK gives ball growing three layers, and the spanner a stretch of 5.
const faultTolerantK = 3

func (r *run[W]) growBallsBetweenHubs(ctx context.Context) error {
	sparse, err := withoutHubEdges(ctx, r.g, r.hubDegree())
	if err != nil {
		return err
	}
	return r.withPromise(algo.Tolerance{Stretch: r.promise.Stretch}, r.limit).solveSubgraph(ctx, sparse, nil, growBalls[W](faultTolerantK))
}

func (r *run[W]) searchHubCells(ctx context.Context) error {
	cells, err := r.hubCells(ctx, r.hubDegree())
	if err != nil || cells == nil {
		r.opts.Report(1)
		return err
	}
	kept, err := tolerantSpanner(ctx, r.g, faultTolerantK, r.opts.Seed)
	if err != nil {
		return err
	}
	return r.growCellTrees(ctx, kept, cells, nil)
}

func faultTolerantCost[W graph.Length](e *estimator[W]) algo.Cost {
	cost := sum(e.subgraphsCost(1), e.ballsCost(e.promise.Stretch, faultTolerantK))
	if hubs := e.countHubs(e.hubDegree()); hubs > 0 {
		cost = sum(cost, e.subgraphsCost(2), e.treesCost(min(hubs, math.Sqrt(e.nodes)), e.spannerArcs(faultTolerantK)))
	}
	return cost
}
