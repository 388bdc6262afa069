package through

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/reach"
)

// ReachMethod is a [reach.Method], or one that searches a split graph.
type ReachMethod[W graph.Length] interface {
	Estimate(context.Context, *graph.Graph[W], reach.Query, algo.Options) (algo.Cost, error)
	Run(context.Context, *graph.Graph[W], reach.Query, algo.Options) (*reach.Result[W], error)
}

// Reach wraps a method for sums of distances. The lists of its queries must not be nil.
func (s *Split[W]) Reach(method reach.Method[W]) ReachMethod[W] {
	if s == nil {
		return method
	}
	return splitReach[W]{s, method}
}

type splitReach[W graph.Length] struct {
	*Split[W]
	method reach.Method[W]
}

func (s splitReach[W]) query(q reach.Query) reach.Query {
	q.Sources, q.Targets = s.lists(q.Sources, q.Targets, q.Inbound)
	return q
}

func (s splitReach[W]) Estimate(ctx context.Context, _ *graph.Graph[W], q reach.Query, opts algo.Options) (algo.Cost, error) {
	return s.method.Estimate(ctx, s.graph, s.query(q), opts)
}

func (s splitReach[W]) Run(ctx context.Context, g *graph.Graph[W], q reach.Query, opts algo.Options) (*reach.Result[W], error) {
	if s.allowsNoEdge(opts) {
		return s.method.Run(ctx, g, q, opts)
	}
	found, err := s.method.Run(ctx, s.graph, s.query(q), opts)
	if err != nil {
		return nil, err
	}
	first, end := opts.Shard.Clip(0, int64(len(q.Sources)))
	for row, source := range q.Sources[first:end] {
		if target, isTarget := slices.BinarySearch(q.Targets, source); isTarget && s.isSplit(source) {
			s.correctOwn(found, row, q, target)
		}
	}
	return found, nil
}

// allowsNoEdge reports whether the maximum distance is below one hop. No path then crosses
// a node, and the split graph would not join a node to itself.
func (s *Split[W]) allowsNoEdge(opts algo.Options) bool { return s.own > algo.Limit[W](opts) }

// correctOwn mends a row that has counted the source's other copy as a target. No other
// target is nearer, so the eccentricity is right unless that was the only one.
func (s splitReach[W]) correctOwn(found *reach.Result[W], row int, q reach.Query, target int) {
	sums := &found.Sums[row]
	sums.Reached, sums.Total, sums.Harmonic = sums.Reached-1, sums.Total-s.own, sums.Harmonic-float64(s.own)
	if sums.Reached == 0 {
		*sums = reach.Sums[W]{}
	}
	if q.CountSelf {
		sums.Reached++
	}
	mass := 1.0
	if q.Mass != nil {
		mass = q.Mass[target]
	}
	for j, distance := range q.Within {
		switch counted := !s.allowsNoEdge(algo.Options{MaxDistance: &distance}); {
		case counted && !q.CountSelf:
			found.Within[j][row] -= mass
		case !counted && q.CountSelf:
			found.Within[j][row] += mass
		}
	}
}
