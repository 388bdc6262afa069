package cycles

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

func (w *workload[W]) Resident() int64 {
	return w.Simple.Resident() + w.routes.Bytes() + check.CycleBytes(w.G.Nodes())
}

// checkSample compares the lengths of some of the shard's nodes. Each takes one search.
func (w *workload[W]) checkSample(ctx context.Context, checker *check.Checker[W], found *cycles.Result[W], opts algo.Options) error {
	first, end := opts.Shard.Clip(0, int64(w.Nodes))
	sampler, goal := check.NewCycleSampler(checker, w.G, checker.Horizon()), checker.Budget.Share(end-first, int64(w.Nodes))
	return sampler.Draw(ctx, goal, int(end-first), func(search *reference.CycleSearch[W], unit int) func() error {
		node := int32(first) + int32(unit)
		truth := search.Through(node)
		return func() error { return checker.CompareBounds(truth, found.LowerBounds[node], found.Lengths[node], node) }
	})
}
