package spanner

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/share"
)

// Once is [share.Once] for a subgraph of g, which it saves as one bit for each arc of
// g.
func Once[W graph.Length](shard *algo.Shard, key string, g *graph.Graph[W], build func() (*graph.Graph[W], error)) (*graph.Graph[W], error) {
	pack := func(sub *graph.Graph[W]) []uint32 {
		s := Select(g)
		s.AddGraph(sub)
		words := make([]uint32, len(s.arcs))
		for i := range words {
			words[i] = s.arcs[i].Load()
		}
		return words
	}
	unpack := func(words []uint32) *graph.Graph[W] {
		s := Select(g)
		for i, word := range words {
			s.arcs[i].Store(word)
		}
		return s.Graph()
	}
	return share.Once(shard, key, build, pack, unpack)
}
