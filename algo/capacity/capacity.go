// Package capacity finds shortest distances under every limit at once: for each
// load, over the edges with at least that capacity, or for each range, over the
// edges no longer than that.
//
// Make a [Network] with [NewNetwork]. [Distances] then answers a list of pairs in
// one call, and chooses the method itself:
//
//	steps, err := capacity.Distances(ctx, net, list, algo.Exact())
//
// The answer for a pair of nodes is a staircase. Each step is a path, given by
// its bottleneck and its length, and the distance under a limit is the least
// length among the steps that the limit allows. A pair's last step is its
// widest path. Its bottleneck is exact at any tolerance, so every method tells
// exactly whether a pair is connected under a limit.
//
// For more control, take a method from [MethodNamed] or [Methods]. [Method.Run]
// streams the steps of any [Query], all pairs included, and can add the nodes
// of each path.
package capacity

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/selection"
)

// Distances returns the steps of all the listed pairs, without the nodes of
// their paths. The caller owns the result. The pairs come in the order of
// [Method.Run], not in that of the list, and a repeated pair counts once. An
// empty list gives no steps.
//
// The distance under each limit is within the tolerance. The zero tolerance
// asks for exact distances.
// Distances runs, on all cores, the method that it predicts to be the fastest,
// and prefers an exact one that is about as fast. So a tolerance need not reduce
// the number of steps. The same arguments always give the same result.
func Distances[W graph.Length](ctx context.Context, net *Network[W], list []Pair, tolerance algo.Tolerance) (*Steps[W], error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	// A query without pairs asks for all pairs, so an empty list must reach no
	// method. It still goes through Choose, which checks the tolerance.
	q := Query{Pairs: list}
	method, opts, err := catalogue[W]().Choose(net.Shape(), tolerance, func(m Method[W], opts algo.Options) (cost algo.Cost, err error) {
		if len(list) > 0 {
			cost, _, err = m.Estimate(ctx, net, q, opts)
		}
		return cost, err
	})
	if err != nil {
		return nil, err
	}
	all := &Steps[W]{}
	if len(list) == 0 {
		return all, nil
	}
	err = method.Run(ctx, net, q, opts, func(batch *Steps[W]) error {
		all.add(batch)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// MethodNamed returns the one of [Methods] that has the given name, such as
// "pareto". If there is none, the error lists the names.
func MethodNamed[W graph.Length](name string) (Method[W], error) { return catalogue[W]().Named(name) }

func catalogue[W graph.Length]() selection.Catalogue[Method[W]] {
	return selection.Catalogue[Method[W]]{Methods: Methods[W](), Info: func(m Method[W]) algo.Info { return m.Info }}
}
