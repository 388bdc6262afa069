// Package pairs finds the distances of listed pairs of nodes, exactly or within
// a promised error.
//
// [Distances] answers a list of pairs in one call, and [Paths] also returns a
// path for each. Both choose the method themselves:
//
//	distances, err := pairs.Distances(ctx, g, list, algo.Exact())
//
// For more control, take a method from [MethodNamed] or [Methods].
// [Method.Estimate] predicts its cost. [Method.Run] streams its answers, can
// cross two lists of nodes, and takes [algo.Options] such as a distance limit.
//
// Every method tells exactly whether a pair is connected.
package pairs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/selection"
)

// Distances returns the distance of each pair, in the order of the list. It is
// [graph.Infinity] where no path leads from the source to the target. The list
// may be in any order, and may repeat pairs.
//
// Each distance is within the tolerance. The zero tolerance asks for exact
// distances. Distances runs, on all cores, the method that it predicts to be the
// fastest, and prefers an exact one that is about as fast. The same
// arguments always give the same result.
func Distances[W graph.Length](ctx context.Context, g *graph.Graph[W], list []Pair, tolerance algo.Tolerance) ([]W, error) {
	distances, _, err := answerList(ctx, g, list, tolerance, false)
	return distances, err
}

// Paths is like [Distances], and also returns for each pair a path that has the
// returned length. A path lists its nodes from the source to the target, and
// repeats none. It is nil where the distance is infinite.
func Paths[W graph.Length](ctx context.Context, g *graph.Graph[W], list []Pair, tolerance algo.Tolerance) (distances []W, paths [][]int32, err error) {
	return answerList(ctx, g, list, tolerance, true)
}

// MethodNamed returns the one of [Methods] that has the given name, such as
// "hierarchy". If there is none, the error lists the names.
func MethodNamed[W graph.Length](name string) (Method[W], error) { return catalogue[W]().Named(name) }

func catalogue[W graph.Length]() selection.Catalogue[Method[W]] {
	return selection.Catalogue[Method[W]]{Methods: Methods[W](), Info: func(m Method[W]) algo.Info { return m.Info }}
}

// answerList chooses a method, runs it, and copies the answers out of its batches.
func answerList[W graph.Length](ctx context.Context, g *graph.Graph[W], list []Pair, tolerance algo.Tolerance, withPaths bool) (distances []W, paths [][]int32, err error) {
	if ctx.Err() != nil {
		return nil, nil, context.Cause(ctx)
	}
	q := Query{Pairs: list}
	method, opts, err := catalogue[W]().Choose(algo.ShapeOf(g), tolerance, func(m Method[W], opts algo.Options) (algo.Cost, error) {
		opts.Paths = withPaths
		return m.Estimate(ctx, g, q, opts)
	})
	if err != nil {
		return nil, nil, err
	}
	opts.Paths, distances = withPaths, make([]W, 0, len(list))
	if withPaths {
		paths = make([][]int32, 0, len(list))
	}
	err = method.Run(ctx, g, q, opts, func(batch *Answers[W]) error {
		distances = append(distances, batch.Distances...)
		for _, path := range batch.Paths {
			paths = append(paths, slices.Clone(path))
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return distances, paths, nil
}
