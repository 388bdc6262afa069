package through

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
)

// PairsMethod is a [pairs.Method], or one that searches a split graph.
type PairsMethod[W graph.Length] interface {
	Estimate(context.Context, *graph.Graph[W], pairs.Query, algo.Options) (algo.Cost, error)
	Run(context.Context, *graph.Graph[W], pairs.Query, algo.Options, func(*pairs.Answers[W]) error) error
}

// Pairs wraps a method for listed pairs.
func (s *Split[W]) Pairs(method pairs.Method[W]) PairsMethod[W] {
	if s == nil {
		return method
	}
	return splitPairs[W]{s, method}
}

// PathNodes is [pairs.PathNodes].
func (s *Split[W]) PathNodes(ctx context.Context, g *graph.Graph[W], q pairs.Query, opts algo.Options) (int64, error) {
	if s != nil {
		g, q, opts = s.graph, splitPairs[W]{Split: s}.query(q), s.sums(opts)
	}
	return pairs.PathNodes(ctx, g, q, opts)
}

type splitPairs[W graph.Length] struct {
	*Split[W]
	method pairs.Method[W]
}

func (s splitPairs[W]) query(q pairs.Query) pairs.Query {
	q.Sources, q.Targets = s.lists(q.Sources, q.Targets, false)
	q.Pairs = mapped(q.Pairs, func(p pairs.Pair) pairs.Pair { return pairs.Pair{Source: s.start(p.Source), Target: s.end(p.Target)} })
	return q
}

func (s splitPairs[W]) Estimate(ctx context.Context, _ *graph.Graph[W], q pairs.Query, opts algo.Options) (algo.Cost, error) {
	cost, err := s.method.Estimate(ctx, s.graph, s.query(q), s.sums(opts))
	cost.Memory += 8 * int64(len(q.Pairs))
	return cost, err
}

func (s splitPairs[W]) Run(ctx context.Context, _ *graph.Graph[W], q pairs.Query, opts algo.Options, emit func(*pairs.Answers[W]) error) error {
	return s.method.Run(ctx, s.graph, s.query(q), s.sums(opts), func(found *pairs.Answers[W]) error {
		a := *found
		a.Pairs = mapped(a.Pairs, func(p pairs.Pair) pairs.Pair {
			return pairs.Pair{Source: s.nodeOf(p.Source), Target: s.nodeOf(p.Target)}
		})
		a.Statuses, a.Distances, a.LowerBounds = slices.Clone(a.Statuses), slices.Clone(a.Distances), slices.Clone(a.LowerBounds)
		a.Paths, a.Sums = s.paths(a.Paths), slices.Clone(a.Sums)
		for i, pair := range a.Pairs {
			if pair.Source != pair.Target {
				continue
			}
			path, sums := ownRoute(pair.Source, opts)
			if a.Statuses[i], a.Distances[i], a.LowerBounds[i] = pairs.OK, 0, 0; a.Paths != nil {
				a.Paths[i] = path
			}
			if a.Sums != nil {
				a.Sums[i] = sums
			}
		}
		return emit(&a)
	})
}
