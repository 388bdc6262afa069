// Package labels builds hub labels: a short list of (hub, distance) for each
// node, such that the least sum over the hubs that two nodes share is their
// distance, exactly or within an additive error. They stand in for all pairs
// where n² distances would not fit.
//
// [Build] returns an [Index], which gives the distance of a pair, or hands out
// the lists to be stored. [Estimate] tells beforehand how large it will be.
//
// Exact labels are the pruned landmark labels of Akiba, Iwata and Yoshida,
// "Fast Exact Shortest-Path Distance Queries on Large Networks by Pruned
// Landmark Labeling". For an error of 2r on an undirected graph, each hub also
// retires the nodes within r of it, which then neither become hubs nor carry
// later searches. The first hub to retire a node of a shortest path finds that
// path whole and within r, so it offers a route that is at most 2r longer; and
// a search is pruned only where an earlier hub offers as good a route.
package labels

import (
	"context"
	"errors"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// ErrEntryLimit means that [BuildWithin] stopped at its limit of entries.
var ErrEntryLimit = errors.New("the labels outgrew their limit of entries")

// Info describes the method, and admits a graph and a tolerance to it.
func Info() algo.Info {
	return algo.Info{
		Name:    "labels",
		Accepts: algo.AnyGraph,
		Promise: "exact, or +2k if undirected",
		Source:  "Akiba, Iwata and Yoshida, pruned landmark labeling, with hubs that retire their surroundings",
		Fit:     fit,
	}
}

func fit(shape algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
	promise := algo.Exact()
	switch {
	case shape.Directed:
	case shape.Real && shape.Weighted:
		promise.Additive = want.Additive
	default:
		promise.Additive = 2 * math.Floor(want.Additive/2)
	}
	return promise, true
}

// Build labels g within the additive part of opts.Tolerance, or exactly if g is
// directed. The labels do not depend on the number of threads. It fails with
// [algo.ErrMemoryLimit] at opts.MaxMemory.
func Build[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (*Index[W], error) {
	return BuildWithin(ctx, g, opts, math.MaxInt64)
}

// BuildWithin is [Build], but fails with [ErrEntryLimit] as soon as the labels
// hold more than maxEntries entries.
func BuildWithin[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, maxEntries int64) (*Index[W], error) {
	bounds, err := newSearchBounds(g, opts)
	if err != nil {
		return nil, err
	}
	candidates, err := rankNodes(ctx, g, opts)
	if err != nil {
		return nil, err
	}
	plan, err := schedule(ctx, g, candidates, bounds.radius)
	if err != nil {
		return nil, err
	}
	index := &Index[W]{bounds: bounds}
	if isNarrow(g) {
		index.labels, err = newBuilder[W, int32](g, plan, bounds.reach, opts, maxEntries).build(ctx)
	} else {
		index.labels, err = newBuilder[W, W](g, plan, bounds.reach, opts, maxEntries).build(ctx)
	}
	if err != nil {
		return nil, err
	}
	return index, nil
}

// searchBounds are what a tolerance and a distance limit mean for the searches.
type searchBounds[W graph.Length] struct {
	promise algo.Tolerance
	// radius is how far a hub retires nodes.
	radius W
	// reach is the longest estimate that a pair within the limit can have.
	reach W
}

func newSearchBounds[W graph.Length](g *graph.Graph[W], opts algo.Options) (searchBounds[W], error) {
	promise, err := Info().Admit(algo.ShapeOf(g), opts.Tolerance)
	if err != nil {
		return searchBounds[W]{}, err
	}
	return searchBounds[W]{
		promise: promise,
		radius:  W(min(promise.Additive/2, 2*g.PathBound())),
		reach:   algo.UpperBound(promise, algo.Limit[W](opts)),
	}, nil
}
