package apsp

// Method clusters: +2k on undirected hops.
//
// Jin, Kirkpatrick, Stawarz and Vassilevska Williams, "Improved Additive
// Approximation Algorithms for APSP", Lemmas 2.6, 2.7, 3.1, 3.3, 4.1 and 4.2.
//
// It runs the levels of dhz-dense with a different min-plus product. The graph is
// split into clusters of weak diameter 4 and a remainder of degree below d. For the
// targets in one cluster, only the hubs within 4 of the best can give a shortest
// route, so the product has bounded entries (Lemma 2.7). A search through the
// remainder completes each row (Lemma 3.3). For k > 1 the product gives only the
// rows of a hitting set (Lemma 4.1), and the lower levels are Lemma 4.2. With h
// hubs, a row takes O(h·n/d) vector steps at worst, and O(n·d·log n) in the
// remainder.
//
// Departures from the paper:
//   - The hubs of all degree classes are searched together in the whole graph, where
//     multi-source BFS from 512 hubs costs about as much as from one. So one
//     decomposition serves all classes.
//   - d is at most 8, where the paper's grows with n.

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cluster"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/minplus"
)

func clustersMethod[W graph.Length]() Method[W] {
	return dhzMethod(plusTwoK("clusters", "Jin et al. 2025, Lemmas 3.1 and 4.2"), func(p *problem[W]) thresholds {
		return clusterThresholds(p, clusterProduct)
	})
}

func clusterThresholds[W graph.Length](p *problem[W], kind productKind) thresholds {
	// Smaller clusters leave a vector mostly empty, and a larger d leaves more to the search.
	const usefulDegree = 8
	degrees := productThresholds(p, product{kind: kind})
	degrees.product.clusterDegree = min(degrees.top, usefulDegree)
	return degrees
}

func multiplyByClusters[T hops.Count](ctx context.Context, how product, task hops.Task[T], hubs *hops.Table[T], workers int) (func() minplus.Router[T], error) {
	clusters, remainder := cluster.Decompose(task.Graph, how.clusterDegree)
	tiled, err := newTiledProduct(ctx, how, task, hubs, clusters, workers)
	return func() minplus.Router[T] {
		route, rest := tiled.NewRouter(), rowDijkstra[T]{graph: task.Graph, horizon: task.Horizon}
		return func(row []T, source int32) {
			route(row, source)
			// A path with a heavy node enters the remainder for the last time from a cluster.
			for _, node := range remainder {
				for _, neighbor := range task.Graph.Neighbors(node) {
					rest.relax(row, node, row[neighbor])
				}
			}
			rest.run(row, func(node int32) bool { return task.Graph.Degree(node) < how.clusterDegree })
		}
	}, err
}
