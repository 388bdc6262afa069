package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/internal/budget"
)

// searchMethod is exact. It makes one bidirectional search for each chain and each
// other node of the core, and each stops as soon as its cycle is certain. That is
// near linear where cycles are short, and O(nm log n) at worst.
func searchMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "search", Accepts: algo.AnyGraph, Promise: "exact", Splits: true,
			Source: "Early-stopping search in each biconnected or strongly connected component",
		},
		solve: func(ctx context.Context, r *run[W]) error { return r.searchLocally(ctx, cyclic.NoBudget) },
		cost:  func(e *estimator[W]) algo.Cost { return e.localCost(cyclic.NoBudget) },
	}
}

// searchLocally searches from each node for its own cycle, for at most so many steps.
func (r *run[W]) searchLocally(ctx context.Context, steps int64) error {
	return r.searchFrom(ctx, r.wantedRepresentatives(), steps, func(int32) W { return r.limit })
}

// searchFrom is [run.searchLocally] for some of the representatives. A search also
// ends once it proves that its node's cycle is longer than the node's own limit.
func (r *run[W]) searchFrom(ctx context.Context, representatives []int32, steps int64, limitOf func(node int32) W) error {
	core := r.core
	err := r.eachNode(ctx, len(representatives), func() func(int) error {
		finder := cyclic.NewFinder(ctx, core)
		return func(item int) error {
			node, before := representatives[item], finder.Work
			outcome := finder.Search(node, min(r.limit, limitOf(node)), steps)
			if err := spend(ctx, finder.Work-before); err != nil {
				return err
			}
			if r.raiseLowerBound(node, outcome.LowerBound); outcome.Length >= r.upperBounds[node] {
				return nil
			}
			if r.upperBounds[node] = outcome.Length; !r.opts.Paths {
				return nil
			}
			short, err := r.storeCycle(finder.Cycle)
			r.record(node, node, outcome.Length, func() []int32 { return core.Expand(short) })
			return err
		}
	})
	for node, representative := range core.Representative {
		if length := r.upperBounds[representative]; length < r.upperBounds[node] {
			if r.upperBounds[node] = length; r.opts.Paths {
				r.record(int32(node), representative, length, r.witnesses[representative])
			}
		}
	}
	return err
}

// spend counts a search against the run's budget, unless it was so short that counting would slow it.
func spend(ctx context.Context, steps int64) error {
	const fewSteps = 1 << 10
	if steps < fewSteps {
		return nil
	}
	return budget.Spend(ctx, budget.Nanoseconds(secondsPerSearchArc*float64(steps)))
}

// wantedRepresentatives returns the representatives of the nodes in the run's
// shard.
func (r *run[W]) wantedRepresentatives() []int32 {
	if r.opts.Shard == nil {
		return r.core.Representatives
	}
	wanted := make([]bool, r.core.Nodes())
	for node, origin := range r.core.Origin {
		if r.opts.Shard.Holds(int64(origin)) {
			wanted[r.core.Representative[node]] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(r.core.Representatives), func(representative int32) bool { return !wanted[representative] })
}
