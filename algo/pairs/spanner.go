package pairs

// The spanner method runs bunch-meet on a (2k-1)-spanner, so that only the
// spanner's construction reads every edge. The stretches multiply.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/spanner"
)

// spannerArcSeconds is the time for each arc in each phase of a multiplicative spanner.
const spannerArcSeconds = 15e-9

func spannerMethod[W graph.Length]() Method[W] {
	stretch := stretchByLevels(func(k int) float64 { return float64((2*k - 1) * (2*k - 2)) })
	return Method[W]{
		Info: stretch.describe(algo.Info{Name: "spanner", Reference: true, Promise: "×(2k−1)(2k−2)", Source: pairsPaper + ", Theorem D.2"}),
		estimate: func(_ context.Context, j *job[W]) (algo.Cost, error) {
			k := stretch.levels(j.promise.Stretch)
			cost := j.estimateBunchMeet(k, j.spannerSeconds(k))
			cost.Serial += spannerArcSeconds * float64(k) * float64(j.graph.Arcs())
			cost.Memory += 5*j.graph.Arcs() + 2*j.graph.Bytes()
			return cost, nil
		},
		prepare: func(ctx context.Context, j *job[W]) (solver[W], error) {
			return prepareSpanner(ctx, j, stretch.levels(j.promise.Stretch))
		},
	}
}

func prepareSpanner[W graph.Length](ctx context.Context, j *job[W], k int) (solver[W], error) {
	thinned, err := spanner.Once(j.opts.Shard, "spanner", j.graph, func() (*graph.Graph[W], error) {
		return spanner.Multiplicative(ctx, j.graph, k, j.opts.Seed)
	})
	if err != nil {
		return nil, err
	}
	bound := algo.Tolerance{Stretch: float64(2*k - 1)}
	solve, err := j.onSubgraph(thinned, bound).prepareBunchMeet(ctx, k)
	return func(ctx context.Context, r *round[W]) error {
		err := solve(ctx, r)
		for i, inSpanner := range r.lower {
			r.lower[i] = algo.LowerBound(bound, inSpanner)
		}
		return err
	}, err
}

// spannerSeconds is the time of a whole search of a spanner with n^(1+1/levels) edges.
func (j *job[W]) spannerSeconds(levels int) float64 {
	nodes := float64(j.graph.Nodes())
	return priceSearch(j.graph, nodes, min(float64(j.graph.Arcs()), 2*math.Pow(nodes, 1+1/float64(levels))))
}
