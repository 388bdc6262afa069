// Package labels builds hub labels. Each node gets a short list of (hub, distance),
// and the distance between two nodes is the least sum over the hubs that their lists
// share. It is exact, or within a tolerance. Labels stand in for all pairs where
// n² distances would not fit.
//
// [Build] returns an [Index], which gives the distance of a pair, or hands out the
// lists to be stored. [Estimate] tells beforehand how large it will be. [Methods] also
// has a construction for graphs without hubs.
//
// Exact labels are the pruned landmark labels of Akiba, Iwata and Yoshida, "Fast Exact
// Shortest-Path Distance Queries on Large Networks by Pruned Landmark Labeling". Each
// hub in turn searches the graph, and its search is pruned at a node if earlier hubs
// already give a path that is no longer.
//
// For an error of B, each hub also retires the nodes whose round trip to it is at most
// B. A retired node does not become a hub, and later searches do not enter it, so each
// hub searches a subgraph of what the hub before it searched. Take a shortest path from
// u to v, of length d, and the first hub that retires one of its nodes. The whole path is
// still in that hub's subgraph, so a walk from u through the hub to v is at most d + B.
//
// That hub's searches may be pruned before they reach u or v. So take the earliest hub h
// that has such a walk in its subgraph. If an earlier hub pruned a search of h at a node
// of the walk, it would have a route between h and that node which is no longer. The rest
// of the walk is in the earlier hub's subgraph too, so that hub would have such a walk,
// against the choice of h. Hence h is in the labels of both u and v.
//
// Such labels are united with exact labels that are cut off at a distance R. Near pairs
// are then exact, and for all others the error B is a stretch of at most 1 + B/R.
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

// Method is a way to construct labels.
type Method[W graph.Length] struct {
	algo.Info
	design func(context.Context, *problem[W]) (design[W], error)
	// entrySeconds is what an entry costs once it is built.
	entrySeconds float64
}

// Methods lists the constructions. The first is that of [Build].
func Methods[W graph.Length]() []Method[W] {
	return []Method[W]{prunedLandmarks[W](), thorupZwick[W]()}
}

func prunedLandmarks[W graph.Length]() Method[W] {
	return Method[W]{Info(), chooseDetour[W], storedEntrySeconds}
}

// Unstored returns the method for labels that are used once and not stored. It takes more
// entries where they are quicker to build.
func (m Method[W]) Unstored() Method[W] {
	m.entrySeconds = 0
	return m
}

// Info describes the method of [Build]. Its [algo.Info.Admit] gives the promise for a
// graph and a tolerance.
func Info() algo.Info {
	return algo.Info{
		Name:    "labels",
		Accepts: algo.AnyGraph,
		Promise: "exact, or any ×A +B",
		Source:  "Akiba, Iwata and Yoshida, pruned landmark labeling, with hubs that retire their surroundings",
		Fit:     fit,
	}
}

func fit(shape algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
	// A larger stretch saves next to nothing more.
	const mostStretch = 64
	promise := want
	promise.Stretch = min(max(want.Stretch, 1), mostStretch)
	if !shape.Real && promise.Stretch*shape.PathBound >= float64(graph.Infinity[int64]()) {
		promise.Stretch = 1
	}
	if promise.Stretch == 1 {
		promise.Additive = usableDetour(shape, want.Additive)
	}
	if promise.IsExact() {
		return algo.Exact(), true
	}
	return promise, true
}

// Build labels g within opts.Tolerance. By hops, the labels are exact for neighbours at
// any tolerance. They do not depend on the number of threads. Build fails with
// [algo.ErrMemoryLimit] at opts.MaxMemory.
func Build[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (*Index[W], error) {
	return BuildWithin(ctx, g, opts, math.MaxInt64)
}

// BuildWithin is [Build], but fails with [ErrEntryLimit] as soon as the labels
// hold more than maxEntries entries.
func BuildWithin[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, maxEntries int64) (*Index[W], error) {
	return prunedLandmarks[W]().Build(ctx, g, opts, maxEntries)
}

// Estimate predicts the cost of [Build] and the number of entries, from the
// labels of a few nodes, which it finds without building the others.
func Estimate[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (cost algo.Cost, entries int64, err error) {
	return prunedLandmarks[W]().Estimate(ctx, g, opts)
}

// Build is [BuildWithin] by this method.
func (m Method[W]) Build(ctx context.Context, g *graph.Graph[W], opts algo.Options, maxEntries int64) (*Index[W], error) {
	p, d, err := m.prepare(ctx, g, opts, true)
	if err != nil {
		return nil, err
	}
	index := &Index[W]{promise: p.promise, reach: p.reach}
	if isNarrow(g) {
		index.labels, err = buildLayers[W, int32](ctx, p, d, maxEntries)
	} else {
		index.labels, err = buildLayers[W, W](ctx, p, d, maxEntries)
	}
	if err != nil {
		return nil, err
	}
	return index, nil
}

// Estimate is the function [Estimate] for this method.
func (m Method[W]) Estimate(ctx context.Context, g *graph.Graph[W], opts algo.Options) (cost algo.Cost, entries int64, err error) {
	p, d, err := m.prepare(ctx, g, opts, false)
	if err != nil || g.Nodes() == 0 {
		return algo.Cost{}, 0, err
	}
	return p.forecast(ctx, d)
}

func (m Method[W]) prepare(ctx context.Context, g *graph.Graph[W], opts algo.Options, toBuild bool) (*problem[W], design[W], error) {
	promise, err := m.Admit(algo.ShapeOf(g), opts.Tolerance)
	if err != nil {
		return nil, design[W]{}, err
	}
	p, err := newProblem(ctx, g, opts, promise)
	if err != nil {
		return nil, design[W]{}, err
	}
	d, err := m.chooseOrder(ctx, p, toBuild)
	return p, d, err
}
