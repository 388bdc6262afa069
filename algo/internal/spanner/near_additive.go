package spanner

import (
	"context"
	"math/rand/v2"
	"sort"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// NearAdditive returns a spanner of an unweighted graph that keeps every bound of
// [NearAdditiveBound], for levels ≥ 2. It is the union of the shortest-path trees of
// all clusters and of each node's paths to its pivots. It is expected to have
// O(levels·n^(1+1/levels)) edges, and takes O(levels·m·n^(1/levels)) time (Thorup and
// Zwick, "Spanners and Emulators with Sublinear Distance Errors"). It reads only Seed
// and Threads from opts.
func NearAdditive[W graph.Length](ctx context.Context, g *graph.Graph[W], levels int, opts algo.Options) (*graph.Graph[W], error) {
	sets := bunch.Sample(&g.Topology, rand.New(rand.NewPCG(opts.Seed, 0x6e656172)), bunch.Shares(g.Nodes(), levels)...)
	forests, err := bunch.Forests(ctx, g, sets)
	if err != nil {
		return nil, err
	}
	kept := Select(g)
	levelOf := make([]uint8, g.Nodes())
	for i, pivots := range sets {
		kept.AddForest(forests[i])
		for _, pivot := range pivots {
			levelOf[pivot]++
		}
	}
	above := append(forests, nil)
	err = parallel.Each(ctx, opts.Workers(), g.Nodes(), func() func(int) error {
		s := search.New(g)
		return func(centre int) error {
			s.Start(int32(centre))
			for node := range bunch.Cluster(ctx, s, above[levelOf[centre]]) {
				if parent := s.Parent[node]; parent != search.NoParent {
					kept.Add(node, parent)
				}
			}
			return context.Cause(ctx)
		}
	})
	if err != nil {
		return nil, err
	}
	return kept.Graph(), nil
}

// NearAdditiveBound returns the bound of [NearAdditive] with the least additive
// error among those within the given stretch, or false if there is none. Two
// levels give +2; three give (1+2/Δ, 2Δ+2) for every whole Δ.
//
// For two nodes at most Δ^i apart, either the spanner adds at most a(i) to their
// distance, or both lie within r(i+1) of a pivot of level i+1. For one edge,
// a(0) = 0 and r(1) = 1. For the step, cut the path into Δ pieces and follow
// them up to the first of the second kind, whose start has a pivot p within
// r(i). If the path's far end is in p's cluster, the detour costs 2r(i); if not,
// that end has a higher pivot no farther than p. So a(i) = Δ·a(i-1) + 2r(i) and
// r(i+1) = r(i) + Δ^i. A cluster of the top level holds every node, so there the
// step works for any number of pieces, and only the last may be a short one.
func NearAdditiveBound(levels int, stretch float64) (algo.Tolerance, bool) {
	const mostPieces = 1 << 20
	bound := func(pieces float64) algo.Tolerance {
		span, added, radius := 1.0, 0.0, 1.0
		for range levels - 2 {
			span, added = span*pieces, added*pieces+2*radius
			radius += span
		}
		return algo.Tolerance{Stretch: 1 + added/span, Additive: max(added, 2*radius)}
	}
	fewest := 1 + sort.Search(mostPieces, func(i int) bool { return bound(float64(i+1)).Stretch <= stretch })
	return bound(float64(fewest)), fewest <= mostPieces
}
