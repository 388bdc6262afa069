package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/spanner"
)

const (
	// spannerLevels is fixed where the paper takes 1/ε, whose β is astronomical.
	// The spanners then have about n^(4/3) edges for any ε.
	spannerLevels = 3
	// twoSpannersK is the k of shortCycles.
	twoSpannersK = 4
	// The spanners have a stretch of 1 + 2/Δ, for Δ in this range.
	fewestPieces, mostPieces = 2, 16
)

// twoSpannersMethod is within (2+ε)d + β, in about m + n^(11/6) steps. It has a
// part for each of three kinds of cycle.
//   - A long cycle with no edge between two hubs survives in a near-additive
//     spanner of the other edges. The method sample finds it there within a factor
//     of 2.
//   - A long cycle through a hub survives, at about twice its length, in a second
//     spanner, which a source next to the hub searches.
//   - A short cycle gets a poor factor from shortCycles, which β absorbs.
func twoSpannersMethod[W graph.Length]() Method[W] {
	promise := func(pieces int) algo.Tolerance { return boundsFor(2 * (1 + 2/float64(pieces))).promise() }
	return Method[W]{
		Info: algo.Info{
			Name: "two-spanners", Reference: true, Accepts: algo.Undirected, Promise: "×(2+ε) +β",
			Source: paper + ", Theorem 1.6", Tightest: always(promise(mostPieces)),
			Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				for pieces := fewestPieces; pieces <= mostPieces; pieces++ {
					if want.Covers(promise(pieces)) {
						return promise(pieces), true
					}
				}
				return algo.Tolerance{}, false
			},
		},
		solve: twoSpanners[W],
		cost:  twoSpannersCost[W],
	}
}

// spannerBounds says how much longer each of the two spanners can make a cycle that
// is longer than short.
type spannerBounds struct {
	betweenHubs, throughHubs algo.Tolerance
	short                    float64
}

func boundsFor(stretch float64) (b spannerBounds) {
	near, _ := spanner.NearAdditiveBound(spannerLevels, stretch/2)
	_, b.betweenHubs = keptCycles(near)
	// The second is a near-additive spanner of a (2, 1)-spanner.
	b.short, b.throughHubs = keptCycles(algo.Tolerance{Stretch: 2 * near.Stretch, Additive: near.Stretch + near.Additive})
	return b
}

// promise takes β from the worst of the three kinds of cycle.
func (b spannerBounds) promise() algo.Tolerance {
	stretch, short := b.throughHubs.Stretch, shortPromise(twoSpannersK)
	additive := max(2*b.betweenHubs.Additive, b.throughHubs.Additive+2, (short.Stretch-stretch)*b.short+short.Additive)
	return algo.Tolerance{Stretch: stretch, Additive: math.Ceil(additive)}
}

func twoSpanners[W graph.Length](ctx context.Context, r *run[W]) error {
	bounds, third := boundsFor(r.promise.Stretch), r.phase(1.0/3)
	if err := third.sampleBetweenHubs(ctx, bounds.betweenHubs); err != nil {
		return err
	}
	if err := third.searchBesideHubs(ctx); err != nil {
		return err
	}
	return third.shortCycles(ctx, twoSpannersK, bounds.short)
}

func (r *run[W]) sampleBetweenHubs(ctx context.Context, kept algo.Tolerance) error {
	lowEdges, err := withoutHubEdges(ctx, r.g, r.hubDegree())
	if err != nil {
		return err
	}
	sparse, err := spanner.NearAdditive(ctx, lowEdges, spannerLevels, r.opts)
	if err != nil {
		return err
	}
	return r.onSpanner(ctx, sparse, kept, 2)
}

// searchBesideHubs serves the long cycles through hubs. Each source searches the
// edges at its Voronoi cell as well as the spanner. The paper takes a source's edge
// to its hub for granted, but the spanner need not have it.
func (r *run[W]) searchBesideHubs(ctx context.Context) error {
	cells, err := r.hubCells(ctx, r.hubDegree())
	if err != nil || cells == nil {
		r.opts.Report(1)
		return err
	}
	doubled, err := spanner.Multiplicative(ctx, r.g, 2, r.opts.Seed)
	if err != nil {
		return err
	}
	sparse, err := spanner.NearAdditive(ctx, doubled, spannerLevels, r.opts)
	if err != nil {
		return err
	}
	return r.growCellTrees(ctx, sparse, cells, nil)
}

func twoSpannersCost[W graph.Length](e *estimator[W]) algo.Cost {
	nearAdditive := algo.Cost{Parallel: spannerLevels * math.Cbrt(e.nodes) * e.arcs * secondsPerSearchArc}
	cost := sum(nearAdditive, e.subgraphsCost(2), e.onSpannerCost(2), e.shortCyclesCost(twoSpannersK))
	if hubs := e.countHubs(e.hubDegree()); hubs > 0 {
		cost = sum(cost, nearAdditive, e.treesCost(min(hubs, math.Sqrt(e.nodes)), e.spannerArcs(spannerLevels)))
	}
	return cost
}
