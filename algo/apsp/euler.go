package apsp

// Method euler: +2k on undirected hops.
//
// Deng, Kirkpatrick, Rong, Vassilevska Williams and Zhong, "New Additive
// Approximations for Shortest Paths and Cycles", §2 and Appendix A; for k > 1,
// Saha and Ye, "Faster Approximate All Pairs Shortest Paths".
//
// It runs the levels of dhz-dense with a different min-plus product. Along an Euler
// tour of a spanning tree, the distance from a hub changes by at most 1 a step. So
// the tour is cut into blocks, a coarse product finds the hubs that can matter to
// each pair of blocks, and only those candidates are tried. For h hubs that takes
// O(h·(n/64)²) steps, and then one vector step for each candidate, source and
// block: O(h·n²/64) at worst.
//
// Departures. Pairs of blocks with many candidates go through the same kernel as
// those with few, where the paper turns to fast matrix multiplication. A block
// lists each node once, not each visit. The hubs of all degree classes are
// searched together in the whole graph, so one tour serves them all.

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cluster"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/minplus"
)

func eulerMethod[W graph.Length]() Method[W] {
	return dhzMethod(plusTwoK("euler", "Deng et al. 2022, §2 and Appendix A"), func(p *problem[W]) thresholds {
		return productThresholds(p, product{kind: tourProduct})
	})
}

func multiplyAlongTour[T hops.Count](ctx context.Context, how product, task hops.Task[T], hubs *hops.Table[T], workers int) (func() minplus.Router[T], error) {
	tiled, err := newTiledProduct(ctx, how, task, hubs, cluster.EulerTour(task.Graph, kernel.TileWidth, minplus.MostSpread), workers)
	return tiled.NewRouter, err
}
