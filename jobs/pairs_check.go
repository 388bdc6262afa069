package jobs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
)

// pairsCheck compares every pair of the sampled sources, and walks every path.
type pairsCheck[W graph.Length] struct {
	*checker[W]
	graph  *graph.Graph[W]
	truths map[int32][]W
	// unanswered counts down the pairs of the run's shard.
	unanswered int64
}

func (c *pairsCheck[W]) sample(ctx context.Context, query pairs.Query, opts algo.Options) (err error) {
	sources := append([]int32{}, query.Sources...)
	for _, pair := range query.Pairs {
		sources = append(sources, pair.Source)
	}
	first, end := opts.Shard.Clip(0, query.Len())
	c.unanswered = end - first
	if width := int64(len(query.Targets)); width > 0 { // a cross lists each source once
		first, end = first/width, (end+width-1)/width
	}
	own := sources[first:end]
	c.truths, err = sampleDistances(ctx, c.graph, opts, sources, func(source int32) bool { return slices.Contains(own, source) })
	return err
}

func (c *pairsCheck[W]) answers(answers *pairs.Answers[W]) error {
	c.unanswered -= int64(len(answers.Pairs))
	for i, pair := range answers.Pairs {
		if truths := c.truths[pair.Source]; truths != nil {
			if err := c.answer(answers, i, truths[pair.Target]); err != nil {
				return err
			}
		}
		if answers.Paths == nil || answers.Statuses[i] != pairs.OK {
			continue
		}
		walked, joins := walk(c.graph, answers.Paths[i], pair.Source, pair.Target)
		if !joins || !algo.Keeps(algo.Exact(), walked, answers.Distances[i]) {
			return c.broken([]int32{pair.Source, pair.Target}, "the stored path is no path of length %v between the two", answers.Distances[i])
		}
	}
	return nil
}

func (c *pairsCheck[W]) answer(answers *pairs.Answers[W], i int, truth W) error {
	pair, status, infinity := answers.Pairs[i], answers.Statuses[i], graph.Infinity[W]()
	if (status == pairs.Unreachable) != (truth >= infinity) || (status == pairs.OK) != (answers.Distances[i] < infinity) {
		return c.broken([]int32{pair.Source, pair.Target}, "the status %s is wrong", statusNames[status])
	}
	return c.compareBounds(truth, answers.LowerBounds[i], answers.Distances[i], pair.Source, pair.Target)
}

func (c *pairsCheck[W]) finish() error {
	if c.unanswered != 0 {
		return c.broken(nil, "%d pairs have no answer", c.unanswered)
	}
	return nil
}
