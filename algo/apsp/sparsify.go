package apsp

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// sparsify builds a shortest-path tree from node 0. It drops each other edge for
// which the detour through node 0 is at most 1+epsilon times as long as the edge,
// so distances grow by that factor at most. A dense graph with scattered weights
// loses nearly all its edges. A graph that is directed or has no weights stays as
// it is.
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
