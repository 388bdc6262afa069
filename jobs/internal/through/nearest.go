package through

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/nearest"
)

// NearestMethod is a [nearest.Method], or one that searches a split graph.
type NearestMethod[W graph.Length] interface {
	Estimate(context.Context, *graph.Graph[W], nearest.Query, algo.Options) (algo.Cost, error)
	Run(context.Context, *graph.Graph[W], nearest.Query, algo.Options, nearest.Emit[W]) error
}

// Nearest wraps a method for nearest targets. The lists of its queries must not be nil.
func (s *Split[W]) Nearest(method nearest.Method[W]) NearestMethod[W] {
	if s == nil {
		return method
	}
	return splitNearest[W]{s, method}
}

// NearestSize is [nearest.SizeOf].
func (s *Split[W]) NearestSize(g *graph.Graph[W], q nearest.Query, opts algo.Options) (matches, pathNodes int64, err error) {
	if s != nil {
		g, q, opts = s.graph, splitNearest[W]{Split: s}.query(q), s.sums(opts)
	}
	return nearest.SizeOf(g, q, opts)
}

type splitNearest[W graph.Length] struct {
	*Split[W]
	method nearest.Method[W]
}

func (s splitNearest[W]) query(q nearest.Query) nearest.Query {
	q.Sources, q.Targets = s.lists(q.Sources, q.Targets, q.Inbound)
	return q
}

func (s splitNearest[W]) Estimate(ctx context.Context, _ *graph.Graph[W], q nearest.Query, opts algo.Options) (algo.Cost, error) {
	return s.method.Estimate(ctx, s.graph, s.query(q), s.sums(opts))
}

func (s splitNearest[W]) Run(ctx context.Context, _ *graph.Graph[W], q nearest.Query, opts algo.Options, emit nearest.Emit[W]) error {
	var matches []nearest.Match[W]
	return s.method.Run(ctx, s.graph, s.query(q), s.sums(opts), func(copied int32, found []nearest.Match[W]) error {
		source := s.nodeOf(copied)
		matches = matches[:0]
		// A target is its own nearest, wherever its other copy was ranked.
		if _, isTarget := slices.BinarySearch(q.Targets, source); isTarget {
			path, sums := ownRoute(source, opts)
			matches = append(matches, nearest.Match[W]{Target: source, Path: path, Sums: sums})
		}
		for _, match := range found {
			if match.Target = s.nodeOf(match.Target); match.Target != source && len(matches) < q.Count {
				match.Path = mapped(match.Path, s.nodeOf)
				matches = append(matches, match)
			}
		}
		return emit(source, matches)
	})
}
