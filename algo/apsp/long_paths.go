package apsp

// Method long-paths: at most max(2d, d + k) on undirected hops, for an even k.
//
// Saha and Ye, "Faster Approximate All Pairs Shortest Paths".
//
// It runs the levels of dhz-dense without the first. What is left errs by k on
// every path with a heavy node: 2 in the product, and 2 in each of k/2 − 1 levels.
// The paths among light nodes, which the first level would have served, go to the
// method bunches. The product fills only the rows of one hitting set, so for k ≥ 4
// the cost is Õ(n²·s^(2/k)) for a threshold s, plus that of bunches.
//
// Neighbours always get the exact distance 1, so only pairs with d ≥ 2 can err. For
// those, d + k ≤ 2d + k − 2, and so the promise is (2, k − 2).

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
)

func longPathsMethod[W graph.Length]() Method[W] { return longPathsWith(longPathsThresholds[W]) }

func longPathsWith[W graph.Length](rule func(*problem[W]) thresholds) Method[W] {
	const mostAdditive = 64
	info := stretchOf(2, "long-paths", "Saha and Ye 2023")
	info.Promise = "max(2d, d+k)"
	info.Fit = func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
		return algo.Tolerance{Stretch: 2, Additive: min(2*math.Floor(want.Additive/2), mostAdditive)}, want.Stretch >= 2
	}
	return Method[W]{
		Info:     info,
		prepare:  inNarrowestCells(rule, longPathsLevel[uint8, W], longPathsLevel[uint16, W], longPathsLevel[uint32, W]),
		forecast: forecastWithLightBunches(rule),
	}
}

func longPathsThresholds[W graph.Length](p *problem[W]) thresholds {
	degrees := acimThresholds(p)
	if p.promise.Additive > 0 {
		degrees.perLevel = geometricThresholds(float64(degrees.top), p.promise)
	}
	return degrees
}

func longPathsLevel[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], degrees thresholds, horizon T) (level[T], footprint, error) {
	t := &p.graph.Topology
	hubs, memory, err := hubsByClass(ctx, p, degrees, horizon)
	if err != nil {
		return level[T]{}, memory, err
	}
	below := thresholds{perLevel: degrees.perLevel}
	sets, err := below.hittingSets(ctx, t)
	if err != nil {
		return level[T]{}, memory, err
	}
	memory.shared += levelsFootprint(p, below, sizesOf(sets), W(horizon)).shared
	if err := p.checkMemory(memory); err != nil {
		return level[T]{}, memory, err
	}
	edgeless, err := hitting.LightGraph(t, 0, nil)
	if err != nil {
		return level[T]{}, memory, err
	}
	second := level[T]{hops.Task[T]{Graph: edgeless, Horizon: horizon}, []improver[T]{hubs}}
	last, err := second.addLevels(ctx, t, degrees.perLevel, sets[1:], p.workersWithin(memory))
	if err != nil {
		return level[T]{}, memory, err
	}
	return withLightBunches(ctx, p, last, degrees.top, memory)
}
