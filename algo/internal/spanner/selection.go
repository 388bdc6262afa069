// Package spanner thins out an undirected graph while it keeps all distances
// within a bound. The bounds are certain: the seed decides only how many edges stay.
package spanner

import (
	"slices"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// Selection gathers edges of a graph. Several goroutines may add to it.
type Selection[W graph.Length] struct {
	graph *graph.Graph[W]
	arcs  []atomic.Uint32 // one bit each
}

// Select returns an empty selection of the edges of g.
func Select[W graph.Length](g *graph.Graph[W]) *Selection[W] {
	return &Selection[W]{g, make([]atomic.Uint32, g.Arcs()/32+1)}
}

// Add selects the edge between two neighbours.
func (s *Selection[W]) Add(a, b int32) {
	if arc := s.arcOf(a, b); !s.has(arc) {
		s.set(arc)
		s.set(s.arcOf(b, a))
	}
}

// AddGraph selects the edges of a subgraph.
func (s *Selection[W]) AddGraph(sub *graph.Graph[W]) {
	for node := range int32(sub.Nodes()) {
		for _, neighbor := range sub.Neighbors(node) {
			s.set(s.arcOf(node, neighbor))
		}
	}
}

// AddForest selects each node's path to its pivot.
func (s *Selection[W]) AddForest(forest *bunch.Forest[W]) {
	for node, parent := range forest.Parent {
		if forest.Radius[node] < graph.Infinity[W]() && parent != search.NoParent {
			s.Add(int32(node), parent)
		}
	}
}

// Graph returns the selected edges, on the same nodes.
func (s *Selection[W]) Graph() *graph.Graph[W] {
	var arc uint32 // Filter goes through the arcs in order
	return s.graph.Filter(func(int32, int32, W) bool {
		arc++
		return s.has(arc - 1)
	})
}

func (s *Selection[W]) arcOf(tail, head int32) uint32 {
	offsets, _ := s.graph.CSR()
	i, _ := slices.BinarySearch(s.graph.Neighbors(tail), head)
	return offsets[tail] + uint32(i)
}

func (s *Selection[W]) has(arc uint32) bool { return s.arcs[arc/32].Load()&(1<<(arc%32)) != 0 }

func (s *Selection[W]) set(arc uint32) { s.arcs[arc/32].Or(1 << (arc % 32)) }
