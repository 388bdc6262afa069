package ruled

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// Each passes the cycle of each of the shard's nodes to emit, and then checks a sample. It
// returns their lengths, and fills in the statistics that are about nodes.
func (w *Workload[W]) Each(ctx context.Context, opts algo.Options, out *kind.Output, emit func(node int32, cycle rings.Cycle[W]) error) ([]W, error) {
	opts = w.Listed(opts)
	first, end := opts.Shard.Clip(0, int64(w.Nodes))
	checker, lengths, onCycle := kind.NewChecker[W](out, opts, w.Keys), make([]W, 0, end-first), int64(0)
	err := w.Query.Each(ctx, opts, func(node int32, cycle rings.Cycle[W]) error {
		if lengths = append(lengths, cycle.Length); cycle.Length == graph.Infinity[W]() {
			return emit(node, cycle)
		}
		if onCycle++; opts.Paths {
			if err := w.Walk(checker, node, cycle); err != nil {
				return err
			}
		}
		return emit(node, cycle)
	})
	if err != nil {
		return nil, err
	}
	if out.Stats.OnCycle = &onCycle; onCycle > 0 {
		out.Stats.Girth = new(kind.Number(slices.Min(lengths)))
	}
	return lengths, out.Check(func() error { return w.checkSample(ctx, checker, int32(first), lengths, opts) })
}

// Walk makes sure that a node's cycle starts there, follows the rules and has its stated length.
func (w *Workload[W]) Walk(checker *check.Checker[W], node int32, cycle rings.Cycle[W]) error {
	walked, err := w.rules.CycleLength(node, cycle.Nodes, cycle.Edges)
	return checker.Walked(cycle.Nodes, walked, err, cycle.Length, node)
}

// NewSampler returns a sampler of reference searches. The shards of a job share its index.
func (w *Workload[W]) NewSampler(checker *check.Checker[W]) *check.Sampler[W, *reference.RuledSearch[W]] {
	return check.NewSampler(checker, reference.RuledSearchBytes*int64(w.Query.Nodes), w.index().NewSearch)
}

// checkSample compares the lengths of some nodes, which start at first. Few may have a cycle,
// so it takes those with one and those without in turn.
func (w *Workload[W]) checkSample(ctx context.Context, checker *check.Checker[W], first int32, lengths []W, opts algo.Options) error {
	var with, without []int32
	for i, at := 0, check.Shuffled(opts.Seed, len(lengths)); i < len(lengths); i++ {
		if unit := at(i); lengths[unit] < graph.Infinity[W]() {
			with = append(with, int32(unit))
		} else {
			without = append(without, int32(unit))
		}
	}
	if len(with) > len(without) {
		with, without = without, with
	}
	checker.Seen.Total = int64(len(lengths))
	goal := checker.Budget.Share(int64(len(lengths)), int64(w.Nodes))
	return w.NewSampler(checker).InOrder(ctx, goal, len(lengths), func(search *reference.RuledSearch[W], i int) func() error {
		unit := without[max(i/2, i-len(with))]
		if i%2 == 1 && i/2 < len(with) {
			unit = with[i/2]
		}
		node, length := first+unit, lengths[unit]
		truth := search.Through(node, min(check.Beyond(length), checker.Horizon()))
		return func() error { return checker.Compare(truth, length, node) }
	})
}
