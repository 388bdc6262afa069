package pairs

import (
	"context"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

// sample has the sources whose pairs are checked. Each is searched once,
// when its distances are first wanted, however many shards have its pairs.
type sample[W graph.Length] struct {
	sources   []int32
	distances map[int32]func() []W
}

func newSample[W graph.Length](g *graph.Graph[W], query pairs.Query, seed uint64) *sample[W] {
	pool := append(make([]int32, 0, len(query.Sources)+len(query.Pairs)), query.Sources...)
	for _, pair := range query.Pairs {
		pool = append(pool, pair.Source)
	}
	s := &sample[W]{distances: map[int32]func() []W{}}
	s.sources = check.SampleNodes(seed, check.SearchesOn(g), g.Nodes(), pool, func(node int32) bool { return g.Degree(node) > 0 })
	for _, source := range s.sources {
		s.distances[source] = sync.OnceValue(func() []W { return reference.Distances(g, source) })
	}
	return s
}

// sampleCheck compares every pair of the sampled sources, and walks every path.
// It searches batch by batch, while the destination takes in the batch before.
type sampleCheck[W graph.Length] struct {
	*check.Checker[W]
	graph    *graph.Graph[W]
	sample   *sample[W]
	opts     algo.Options
	answered int64
}

// truthsOf returns nil for a source outside the sample. Sources come in rising
// order, so the next few are searched at the same time, on threads that would be idle.
func (c *sampleCheck[W]) truthsOf(ctx context.Context, source int32) ([]W, error) {
	at, sampled := slices.BinarySearch(c.sample.sources, source)
	if !sampled {
		return nil, nil
	}
	workers := c.opts.Workers()
	together := c.sample.sources[at/workers*workers:]
	found, err := check.SearchFrom(ctx, c.opts, together[:min(workers, len(together))], func(source int32) []W { return c.sample.distances[source]() })
	return found[source], err
}

func (c *sampleCheck[W]) answers(ctx context.Context, answers *pairs.Answers[W]) (err error) {
	c.answered += int64(len(answers.Pairs))
	var truths []W
	for i, pair := range answers.Pairs {
		if i == 0 || pair.Source != answers.Pairs[i-1].Source {
			if truths, err = c.truthsOf(ctx, pair.Source); err != nil {
				return err
			}
		}
		if truths != nil {
			if err := c.answer(answers, i, truths[pair.Target]); err != nil {
				return err
			}
		}
		if !c.opts.Paths && answers.Sums != nil || answers.Paths == nil || answers.Statuses[i] != pairs.OK {
			continue
		}
		walked, joins := check.Walk(c.graph, answers.Paths[i], pair.Source, pair.Target)
		if !joins || !algo.Keeps(algo.Exact(), walked, answers.Distances[i]) {
			return c.Broken([]int32{pair.Source, pair.Target}, "the stored path is no path of length %v between the two", answers.Distances[i])
		}
	}
	return nil
}

func (c *sampleCheck[W]) answer(answers *pairs.Answers[W], i int, truth W) error {
	pair, status, infinity := answers.Pairs[i], answers.Statuses[i], graph.Infinity[W]()
	if (status == pairs.Unreachable) != (truth >= infinity) || (status == pairs.OK) != (answers.Distances[i] < infinity) {
		return c.Broken([]int32{pair.Source, pair.Target}, "the status %s is wrong", statusNames[status])
	}
	return c.CompareBounds(truth, answers.LowerBounds[i], answers.Distances[i], pair.Source, pair.Target)
}

// finish leaves the counting of a shard's pairs to the coordinator.
func (c *sampleCheck[W]) finish(asked int64) error {
	if c.opts.Shard == nil && c.answered != asked {
		return c.Broken(nil, "%d pairs have no answer", asked-c.answered)
	}
	return nil
}
