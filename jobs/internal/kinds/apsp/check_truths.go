package apsp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

const (
	// mostTruths bounds the check's memory, unless more values are asked for.
	mostTruths = 1 << 16
	// A whole search keeps at least its nearest few targets, and leastSpread of the others.
	nearestKept, leastSpread = 8, 32
	// A search for near pairs settles nearBall nodes, and keeps nearKept of them.
	nearBall, nearKept = 128, 8
)

// ends has the graph's node for each source and for each target of a result.
type ends[W graph.Length] struct {
	network          *reference.Network[W]
	sources, targets []int32
}

// truth is the distance of a pair, which is known by its positions among the ends.
type truth[W graph.Length] struct {
	source, target int32
	distance       W
	// weight is the number of its search's pairs that it stands for. It is 0 unless
	// that was a whole search.
	weight int32
}

// rowTruth is what a whole search knows of all the values of its source.
type rowTruth[W graph.Length] struct {
	source int32
	// The row has between fewest and most values. If those are equal, sum is their true sum.
	fewest, most int
	sum          W
}

// truths is the check's sample, in the order of the result.
type truths[W graph.Length] struct {
	pairs []truth[W]
	rows  []rowTruth[W]
}

// truthSearch searches from the shorter of the two lists, the roots, for the others.
type truthSearch[W graph.Length] struct {
	truths[W]
	grid
	// counter counts the pairs found that the result must have.
	counter       *check.Checker[W]
	inward        bool
	roots, others []int32
	otherAt       []int32
	// first is the position of the shard's first source.
	first int32
}

// findTruths draws the sample of a shard. Most of the time goes to whole searches, and the
// rest to short ones from many more roots. valueSeconds is the time to compare one value.
func findTruths[W graph.Length](ctx context.Context, checker *check.Checker[W], g grid, e ends[W], opts algo.Options, valueSeconds float64) (truths[W], error) {
	first, end := opts.Shard.Clip(0, int64(len(e.sources)))
	s := &truthSearch[W]{grid: g, counter: checker.Uncounted(), roots: e.sources[first:end], others: e.targets, first: int32(first)}
	if len(s.others) < len(s.roots) {
		s.inward, s.roots, s.others = true, s.others, s.roots
	}
	s.otherAt = check.Positions(e.network.Nodes(), s.others)
	goal := checker.Budget.UnevenShare(end-first, int64(len(e.sources)))
	sampler, rootAt := check.NewDistanceSampler(s.counter, e.network), check.Shuffled(opts.Seed, len(s.roots))
	sampler.Enough = int64(min(goal.Seconds/8/valueSeconds, mostTruths))
	goal.Seconds *= 0.7
	searches := min(max(goal.Seconds/e.network.WholeWork().Seconds(), 2), float64(max(len(s.roots), 1)))
	quota := max(int(float64(sampler.Enough)/searches), leastSpread)
	err := sampler.InOrder(ctx, goal, len(s.roots), func(search *reference.Search[W], i int) func() error {
		return s.whole(search, int32(rootAt(i)), max(quota, int(goal.Values-s.counter.Seen.Values)), opts.Seed)
	})
	if done := int(s.counter.Seen.Searches); err == nil {
		sampler.Enough = s.counter.Seen.Values + mostTruths/4
		err = sampler.InOrder(ctx, goal.Time(0.1), len(s.roots)-done, func(search *reference.Search[W], i int) func() error {
			root := int32(rootAt(done + i))
			return s.keep(s.spread(search, root, s.settle(search, root, nearBall), nearKept, false))
		})
	}
	checker.Seen.Searches = s.counter.Seen.Searches
	slices.SortFunc(s.pairs, func(a, b truth[W]) int {
		return cmp.Or(cmp.Compare(a.source, b.source), cmp.Compare(a.target, b.target))
	})
	slices.SortFunc(s.rows, func(a, b rowTruth[W]) int { return cmp.Compare(a.source, b.source) })
	return s.truths, err
}

// settle returns the others that a search of so many nodes reaches, nearest first.
func (s *truthSearch[W]) settle(search *reference.Search[W], root int32, nodes int) []int32 {
	return slices.DeleteFunc(search.Settle(s.roots[root], s.inward, nodes), func(node int32) bool {
		return s.otherAt[node] < 0 || s.lists == nil && node == s.roots[root]
	})
}

func (s *truthSearch[W]) truthOf(search *reference.Search[W], root, node int32, weight int) truth[W] {
	source, target := root, s.otherAt[node]
	if s.inward {
		source, target = target, source
	}
	return truth[W]{s.first + source, target, search.Distances()[node], int32(weight)}
}

// spread returns all the nodes, or between count and twice as many, evenly spaced from the last.
func (s *truthSearch[W]) spread(search *reference.Search[W], root int32, nodes []int32, count int, weighted bool) (found []truth[W]) {
	step := max(len(nodes)/count, 1)
	for i := len(nodes) - 1; i >= 0; i -= step {
		if found = append(found, s.truthOf(search, root, nodes[i], 0)); weighted {
			found[len(found)-1].weight = int32(min(step, i+1))
		}
	}
	return found
}

func (s *truthSearch[W]) whole(search *reference.Search[W], root int32, quota int, seed uint64) func() error {
	nodes, distances := s.settle(search, root, math.MaxInt), search.Distances()
	near := min(nearestKept, len(nodes))
	found := slices.Concat(s.spread(search, root, nodes[:near], nearestKept, true), s.spread(search, root, nodes[near:], quota, true))
	// A few pairs that should have no value are kept too.
	otherAt := check.Shuffled(seed+uint64(root), len(s.others))
	for i := range min(nearestKept, len(s.others)) {
		if node := s.others[otherAt(i)]; distances[node] >= graph.Infinity[W]() {
			found = append(found, s.truthOf(search, root, node, 0))
		}
	}
	row := rowTruth[W]{source: s.first + root, most: len(nodes)}
	for _, node := range nodes {
		if row.sum += distances[node]; s.isRequired(distances[node]) {
			row.fewest++
		}
	}
	keep := s.keep(found)
	return func() error {
		if !s.inward {
			s.rows = append(s.rows, row)
		}
		return keep()
	}
}

// isRequired reports whether the result must have a pair, however its length was rounded.
func (s *truthSearch[W]) isRequired(distance W) bool {
	if graph.IsReal[W]() {
		distance = check.Beyond(distance)
	}
	return distance <= s.counter.Limit && distance < graph.Infinity[W]()
}

func (s *truthSearch[W]) keep(found []truth[W]) func() error {
	return func() error {
		for _, pair := range found {
			if s.isRequired(pair.distance) {
				s.counter.CountExact(1)
			}
		}
		s.pairs = append(s.pairs, found...)
		return nil
	}
}
