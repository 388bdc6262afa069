package pairs

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// sampleCheck walks every path, and compares the extra pairs as their answers come. It
// keeps a sample of the other answers, and searches for those at the end.
type sampleCheck[W graph.Length] struct {
	*check.Checker[W]
	work *workload[W]
	// query and opts are what the method is to run with. They include the extra pairs.
	query  pairs.Query
	opts   algo.Options
	extras *extras[W]
	kept   *check.Reservoir[answer[W]]
}

type answer[W graph.Length] struct {
	pairs.Pair
	status               pairs.Status
	distance, lowerBound W
}

func (w *workload[W]) startCheck(ctx context.Context, opts algo.Options, out *kind.Output) (*sampleCheck[W], error) {
	c := &sampleCheck[W]{Checker: kind.NewChecker[W](out, opts, w.Keys), work: w, query: w.query, opts: opts}
	c.kept = check.NewReservoir[answer[W]](opts.Seed, c.Budget)
	if err := out.Check(func() (err error) {
		c.extras, err = w.drawExtras(ctx, c.Uncounted(), opts.Seed)
		return err
	}); err != nil {
		return nil, err
	}
	c.query.Pairs = c.extras.extended
	if opts.Shard != nil && opts.Shard.End == w.query.Len() {
		c.opts.Shard = new(*opts.Shard)
		c.opts.Shard.End = c.query.Len()
	}
	return c, nil
}

// answers returns the batch without its extra pairs, which come last.
func (c *sampleCheck[W]) answers(batch *pairs.Answers[W]) (*pairs.Answers[W], error) {
	stored := 0
	for i, pair := range batch.Pairs {
		got := answer[W]{pair, batch.Statuses[i], batch.Distances[i], batch.LowerBounds[i]}
		if i < len(batch.Paths) && (c.opts.Paths || batch.Sums == nil) && got.status == pairs.OK {
			walked, joins := check.Walk(c.work.G, batch.Paths[i], pair.Source, pair.Target)
			if !joins || !algo.Keeps(algo.Exact(), walked, got.distance) {
				return nil, c.Broken([]int32{pair.Source, pair.Target}, "the stored path is no path of length %v between the two", got.distance)
			}
		}
		if truth, isExtra := c.extras.truths[pair]; isExtra {
			if err := c.compare(got, truth, false); err != nil {
				return nil, err
			}
			c.Seen.Stored, c.Seen.Extra = c.Seen.Stored-1, c.Seen.Extra+1
			continue
		}
		if stored++; stored <= i {
			return nil, c.Broken([]int32{pair.Source, pair.Target}, "the answer comes out of order")
		}
		if c.kept.Wants(pair.Source, pair.Target) {
			c.kept.Add(pair.Source, pair.Target, 1, got)
		}
	}
	c.Seen.Total += int64(stored)
	return &pairs.Answers[W]{
		Pairs: batch.Pairs[:stored], Statuses: batch.Statuses[:stored], Distances: batch.Distances[:stored],
		LowerBounds: batch.LowerBounds[:stored], Paths: batch.Paths[:min(stored, len(batch.Paths))], Sums: batch.Sums[:min(stored, len(batch.Sums))],
	}, nil
}

// compare takes an infinite truth for no path at all, unless the search was bounded.
func (c *sampleCheck[W]) compare(got answer[W], truth W, bounded bool) error {
	infinity := graph.Infinity[W]()
	connected := truth < infinity || bounded
	if (got.status != pairs.Unreachable) != connected || (got.status == pairs.OK) != (got.distance < infinity) {
		return c.Broken([]int32{got.Source, got.Target}, "the status %s is wrong", statusNames[got.status])
	}
	return c.CompareBounds(truth, got.lowerBound, got.distance, got.Source, got.Target)
}

// finish spends half of its time on rows drawn at random, which are mostly far. The rest
// goes to those that are cheapest to search for: near ones, and those that share an end.
// It leaves the counting of a shard's pairs to the coordinator.
func (c *sampleCheck[W]) finish(ctx context.Context) error {
	asked, kept := c.work.query.Len(), c.kept.Items
	if missing := c.query.Len() - c.Seen.Total - c.Seen.Extra; c.opts.Shard == nil && missing != 0 {
		return c.Broken(nil, "%d pairs have no answer", missing)
	}
	goal := c.Budget
	if goal.Seconds = max(goal.Seconds-c.extras.seconds, goal.Seconds/4); goal.Values <= check.DefaultValues {
		goal.Values = max(goal.Values-int64(len(c.extras.truths)), 0)
	}
	goal = goal.Share(c.Seen.Total, asked)
	groups := check.GroupByEnd(len(kept), func(i int) (int32, int32) { return kept[i].Source, kept[i].Target })
	sampler, done := check.NewDistanceSampler(c.Checker, c.work.Network()), make([]bool, len(groups))
	err := sampler.Draw(ctx, goal.Time(0.5), len(groups), func(search *reference.Search[W], unit int) func() error {
		done[unit] = true
		return c.search(search, groups[unit], graph.Infinity[W]())
	})
	if err != nil {
		return err
	}
	cheapest := check.Cheapest(done, func(unit int) float64 { return float64(c.farthest(groups[unit])) / float64(len(groups[unit].Members)) })
	goal = check.Budget{Values: goal.Values + c.Seen.Extra, Seconds: goal.Seconds / 3}
	return sampler.InOrder(ctx, goal, len(cheapest), func(search *reference.Search[W], i int) func() error {
		group := groups[cheapest[i]]
		return c.search(search, group, max(c.Horizon(), check.Beyond(c.farthest(group))))
	})
}

// farthest returns the highest lower bound of a group. It is infinite if a pair is unreachable.
func (c *sampleCheck[W]) farthest(group check.Group) (bound W) {
	for _, member := range group.Members {
		if bound = max(bound, c.kept.Items[member].lowerBound); c.kept.Items[member].status == pairs.Unreachable {
			return graph.Infinity[W]()
		}
	}
	return bound
}

func (c *sampleCheck[W]) search(search *reference.Search[W], group check.Group, horizon W) func() error {
	search.Horizon = horizon
	truths := search.ToEach(group.Root, group.Inward, group.Others)
	return func() error {
		for i, member := range group.Members {
			if err := c.compare(c.kept.Items[member], truths[i], horizon < graph.Infinity[W]()); err != nil {
				return err
			}
		}
		return nil
	}
}
