// Package labels builds hub labels. Each node gets a short list of (hub, distance),
// and the distance between two nodes is the least sum over the hubs that their lists
// share. It is exact, or within an additive error. Labels stand in for all pairs where
// n² distances would not fit.
//
// [Build] returns an [Index], which gives the distance of a pair, or hands out the
// lists to be stored. [Estimate] tells beforehand how large it will be.
//
// Exact labels are the pruned landmark labels of Akiba, Iwata and Yoshida, "Fast Exact
// Shortest-Path Distance Queries on Large Networks by Pruned Landmark Labeling". Each
// hub in turn searches the graph, and its search is pruned at a node if earlier hubs
// already give a path that is no longer.
//
// For an error of 2r on an undirected graph, each hub also retires the nodes within r
// of it. A retired node does not become a hub, and later searches do not enter it.
// Take a shortest path, and the first hub that retires one of its nodes. The whole
// path is still open to that hub's search, and passes within r of the hub. So the path
// through the hub is at most 2r longer. Pruning does no harm, since it only replaces a
// path by one that is as short.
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

// Info describes the method. Its [algo.Info.Admit] gives the promise for a graph and a
// tolerance.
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

// searchBounds holds the bounds that a tolerance and a distance limit put on the
// searches.
type searchBounds[W graph.Length] struct {
	promise algo.Tolerance
	// radius is the distance within which a hub retires nodes.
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
