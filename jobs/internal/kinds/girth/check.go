package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

func (w *workload[W]) Resident() int64 { return w.Simple.Resident() + check.CycleBytes(w.G.Nodes()) }

// verify walks the cycle, and holds it to the shortest one that passes through
// a sampled node. That is all a sample can know of the girth. The result has one value,
// so a number of values beyond the default is taken as a number of nodes.
func (w *workload[W]) verify(ctx context.Context, checker *check.Checker[W], found girth.Result[W]) error {
	first := found.Cycle[:min(1, len(found.Cycle))]
	if found.Length < graph.Infinity[W]() {
		if len(first) == 0 {
			return checker.Broken(nil, "the girth comes without its cycle")
		}
		if err := checker.Cycle(w.G, found.Cycle, found.Length, first[0]); err != nil {
			return err
		}
	}
	goal, nodes := checker.Budget, checker.Uncounted()
	if goal.Values <= check.DefaultValues {
		goal = goal.Time(1)
	}
	shortest := found.Length
	err := check.NewCycleSampler(nodes, w.G, min(found.Length, checker.Horizon())).Draw(ctx, goal, w.Nodes,
		func(search *reference.CycleSearch[W], node int) func() error {
			length := search.Through(int32(node))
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
	return checker.CompareBounds(shortest, found.LowerBound, found.Length, first...)
}
