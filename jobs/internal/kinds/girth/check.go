package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

func (w *workload[W]) Resident() int64 {
	return w.Simple.Resident() + w.routes.Bytes() + check.CycleBytes(w.G.Nodes())
}

func (w *workload[W]) verify(ctx context.Context, checker *check.Checker[W], found girth.Result[W]) error {
	return verifyBy(ctx, checker, w.Nodes, rings.Cycle[W]{Length: found.Length, Nodes: found.Cycle}, found.LowerBound,
		func(node int32) error { return checker.Cycle(w.G, found.Cycle, found.Length, node) },
		func(nodes *check.Checker[W]) *check.Sampler[W, *reference.CycleSearch[W]] {
			return check.NewCycleSampler(nodes, w.G, min(found.Length, checker.Horizon()))
		}, (*reference.CycleSearch[W]).Through)
}

// verifyBy walks the cycle from its first node, and holds it to the shortest one that passes
// through a sampled node. That is all a sample can know of the girth. The result has one value,
// so a number of values beyond the default is taken as a number of nodes.
func verifyBy[W graph.Length, S check.Scratch](ctx context.Context, checker *check.Checker[W], listed int, found rings.Cycle[W], lowerBound W,
	walk func(first int32) error, newSampler func(*check.Checker[W]) *check.Sampler[W, S], through func(S, int32) W,
) error {
	first := found.Nodes[:min(1, len(found.Nodes))]
	if found.Length < graph.Infinity[W]() {
		if len(first) == 0 {
			return checker.Broken(nil, "the girth comes without its cycle")
		}
		if err := walk(first[0]); err != nil {
			return err
		}
	}
	goal, nodes := checker.Budget, checker.Uncounted()
	if goal.Values <= check.DefaultValues {
		goal = goal.Time(1)
	}
	shortest := found.Length
	err := newSampler(nodes).Draw(ctx, goal, listed, func(search S, node int) func() error {
		length := through(search, int32(node))
		return func() error {
			shortest = min(shortest, length)
			nodes.CountExact(1)
			return nil
		}
	})
	if err != nil {
		return err
	}
	checker.Seen.Searches = nodes.Seen.Searches
	return checker.CompareBounds(shortest, lowerBound, found.Length, first...)
}
