package apsp

// Method dijkstra: exact, on any graph.
//
// It runs Dijkstra's search from every source, and stops each search at the
// nodes whose rows are already known (see reuse.go). That is O(n·m·log n) time
// at worst, and a few vector operations for each cell on most graphs.

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

func dijkstraMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "dijkstra", Accepts: algo.AnyGraph, Promise: "exact",
			Source: "Dijkstra 1959, reusing finished rows as in Peng et al. 2012",
		},
		prepare:  func(ctx context.Context, p *problem[W]) (*solver, error) { return prepareReuse(ctx, p.sparsified()) },
		forecast: func(_ context.Context, p *problem[W]) (forecast, error) { return forecastReuse(p.sparsified()), nil },
		searches: true,
	}
}
