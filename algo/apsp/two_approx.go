package apsp

// Method two-approx: (2, 0) on undirected hops.
//
// Dory et al., "Fast 2-Approximate All-Pairs Shortest Paths", and Saha and Ye,
// "Faster Approximate All Pairs Shortest Paths".
//
// Each pair falls under one of three estimates.
//   - The levels of dhz.go with k = (log n)/2 err by 2k, which serves the pairs
//     that are at least 2k apart.
//   - A nearer pair whose path has a heavy node has a route through a hub that
//     errs by 2, and the product needs only the entries up to 2k. Neighbours
//     always get the exact distance 1.
//   - Any other path lies among the light nodes, where the method bunches runs.
//
// With the threshold at √n, the levels take Õ(n²) steps, the product at most
// O(h·n²/64) vector steps for h hubs, and bunches Õ(n²).

import (
	"context"
	"math/bits"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/minplus"
)

func twoApproxMethod[W graph.Length]() Method[W] { return twoApproxWith(twoApproxThresholds[W]) }

func twoApproxWith[W graph.Length](rule func(*problem[W]) thresholds) Method[W] {
	return Method[W]{
		Info:     stretchOf(2, "two-approx", "Dory et al. 2024; Saha and Ye 2023"),
		prepare:  inNarrowestCells(rule, twoApproxLevel[uint8, W], twoApproxLevel[uint16, W], twoApproxLevel[uint32, W]),
		forecast: forecastWithLightBunches(rule),
	}
}

func twoApproxThresholds[W graph.Length](p *problem[W]) thresholds {
	logarithmic := algo.Tolerance{Stretch: 1, Additive: float64(max(2, bits.Len(uint(p.graph.Nodes()))))}
	return thresholds{top: acimThresholds(p).top, perLevel: geometricThresholds(float64(p.graph.Edges())/float64(p.graph.Nodes()), logarithmic)}
}

func twoApproxLevel[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], degrees thresholds, horizon T) (level[T], footprint, error) {
	last, memory, err := buildLevels(ctx, p, thresholds{perLevel: degrees.perLevel}, horizon)
	if err != nil {
		return level[T]{}, memory, err
	}
	hubs, hubMemory, err := hubsByClass(ctx, p, degrees, min(horizon, T(2*len(degrees.perLevel))))
	if err != nil {
		return level[T]{}, memory, err
	}
	memory.shared += hubMemory.shared
	last.improvers = append(last.improvers, hubs)
	return withLightBunches(ctx, p, last, degrees.top, memory)
}

// withLightBunches adds the method bunches to a level's improvers. It gives
// estimates within a factor of 2 for the paths whose nodes all have degrees below
// top.
func withLightBunches[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], last level[T], top int, memory footprint) (level[T], footprint, error) {
	t := &p.graph.Topology
	if hitting.LightArcs(t, top) == 0 {
		return last, memory, nil
	}
	memory.shared += forecastLightBunches(p, top).footprint.shared
	if err := p.checkMemory(memory); err != nil {
		return level[T]{}, memory, err
	}
	light := *p
	light.knownLevelSizes = nil
	light.graph = p.graph.Filter(func(a, b int32, _ W) bool { return t.Degree(a) < top && t.Degree(b) < top })
	oracle, err := newBunchOracle[T](ctx, &light, bunchShares(t.Nodes()), 0)
	last.improvers = append(last.improvers, rowByRow(t.Nodes(), func() minplus.Router[T] { return oracle.newRouter() }))
	return last, memory, err
}

func forecastWithLightBunches[W graph.Length](rule func(*problem[W]) thresholds) func(context.Context, *problem[W]) (forecast, error) {
	return func(ctx context.Context, p *problem[W]) (forecast, error) {
		degrees := rule(p)
		f, err := forecastLevels(ctx, p, degrees)
		f.include(forecastLightBunches(p, degrees.top))
		return f, err
	}
}

func forecastLightBunches[W graph.Length](p *problem[W], top int) forecast {
	light := hitting.LightArcs(&p.graph.Topology, top)
	if light == 0 {
		return forecast{}
	}
	return forecastBunches(p, bunchShares(p.graph.Nodes()), light)
}
