package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// lowStretch is the stretch within which shortCycles estimates the cycles of its
// spanner. The paper has 2^(k-2), which ball growing does not keep for k below 4.
func lowStretch(k int) int { return max(k, 1<<(k-2)) }

// shortPromise is the promise of shortCycles.
func shortPromise(k int) algo.Tolerance {
	return algo.Tolerance{Stretch: float64((2*k - 1) * lowStretch(k)), Additive: float64(int(1) << (k - 1))}
}

// shortCycles keeps [shortPromise] for the cycles up to longest, in about
// m + n^(1+2/k) steps (Lemma 5.6). The methods that use plain spanners need it,
// since those may lose a short cycle altogether.
//
// A node of low degree has all its edges in a fault-tolerant spanner, and so has a
// cycle there of at most D = (2k-1)d. Any other node is next to a centre of the
// first of k-1 ever sparser samples, the levels. A centre searches its Voronoi cell
// and the spanner, until it meets a centre of the next level. Take a node that has
// a centre of this level within ρ. Either that search finds the node's cycle, or
// the node has a centre of the next level within 2ρ + D/2. The searches of the last
// level never stop early, so the estimate is at most 2^(k-1) + 2^(k-2)·D.
func (r *run[W]) shortCycles(ctx context.Context, k int, longest float64) error {
	r = r.withPromise(shortPromise(k), min(r.limit, W(longest)))
	nodes := float64(r.g.Nodes())
	lowDegree := r.threshold(math.Pow(nodes, 1/float64(k)))
	lowEdges, err := withoutHubEdges(ctx, r.g, lowDegree)
	if err != nil {
		return err
	}
	sparse, err := tolerantSpanner(ctx, r.g, k, r.opts.Seed, lowEdges)
	if err != nil {
		return err
	}
	if err := r.phase(0.5).onSpanner(ctx, sparse, algo.Tolerance{Stretch: float64(2*k - 1)}, lowStretch(k)); err != nil {
		return err
	}
	return r.phase(0.5).searchSampleLevels(ctx, sparse, k, lowDegree)
}

func (r *run[W]) searchSampleLevels(ctx context.Context, sparse *graph.Graph[W], k, lowDegree int) error {
	own, err := r.hubCells(ctx, lowDegree)
	if err != nil || own == nil {
		r.opts.Report(1)
		return err
	}
	random := r.random()
	for level := 1; level < k; level++ {
		var next *voronoi[W]
		if level+1 < k {
			count := r.samples(math.Pow(float64(r.g.Nodes()), 1-float64(level+1)/float64(k)))
			if next, err = newVoronoi(ctx, r.g, r.randomEndpoints(random, count)); err != nil {
				return err
			}
		}
		if err := r.phase(1/float64(k-1)).growCellTrees(ctx, sparse, own, next); err != nil {
			return err
		}
		own = next
	}
	return nil
}

func (e *estimator[W]) shortCyclesCost(k int) algo.Cost {
	cost := sum(e.subgraphsCost(4), e.onSpannerCost(lowStretch(k)))
	growth := math.Pow(e.nodes, 1/float64(k))
	if hubs := e.countHubs(e.threshold(growth)); hubs > 0 {
		cost = sum(cost, e.treesCost(min(hubs, growth)*float64(k-1), e.spannerArcs(k)))
	}
	return cost
}
