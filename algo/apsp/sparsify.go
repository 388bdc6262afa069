package apsp

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// sparsify drops each edge that the tree of one search can stand in for, at a
// length of up to 1+epsilon times its own. Distances grow by that factor at most.
// A dense graph with scattered weights loses nearly all its edges.
func sparsify[W graph.Length](g *graph.Graph[W], epsilon float64) *graph.Graph[W] {
	if !g.Weighted() || g.Directed() {
		return g
	}
	s := search.New(g)
	s.Run(0, graph.Infinity[W]())
	return g.Filter(func(a, b int32, weight W) bool {
		detour := s.Distance[a] + s.Distance[b] - weight
		return float64(detour) > epsilon*float64(weight) || s.Parent[a] == b || s.Parent[b] == a
	})
}

// sparsified returns a problem with the same distances, and on a dense graph
// perhaps with far fewer edges.
func (p *problem[W]) sparsified() *problem[W] {
	const worthwhileDegree = 32
	sparse := *p
	if p.graph.Arcs() > worthwhileDegree*int64(p.graph.Nodes()) {
		sparse.graph, sparse.knownLevelSizes = sparsify(p.graph, 0), nil
	}
	return &sparse
}
