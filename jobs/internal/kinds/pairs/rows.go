package pairs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

var statusNames = [...]string{pairs.OK: storage.Answered, pairs.Unreachable: "unreachable", pairs.TooFar: "too_far"}

// answerWriter turns answers into rows, and sums them up.
type answerWriter[W graph.Length] struct {
	out    *kind.Output
	paths  bool
	routes *kind.FoundBatch[W]

	sources, targets []int32
	statuses         []string

	tally             algo.Tally[W]
	counts            [len(statusNames)]int64
	unknown           int64
	nearest, farthest *measuredPair[W]
}

type measuredPair[W graph.Length] struct {
	pairs.Pair
	distance W
}

func (a *answerWriter[W]) add(source, target int32, status string) {
	a.sources, a.targets, a.statuses = append(a.sources, source), append(a.targets, target), append(a.statuses, status)
}

func (a *answerWriter[W]) flush(ctx context.Context, distances, lowerBounds []W, paths [][]int32) error {
	vectors := []storage.Vector{
		kind.NodeVector(a.sources), kind.NodeVector(a.targets), kind.NullableVector(distances), kind.NullableVector(lowerBounds), {Texts: a.statuses},
	}
	if a.paths {
		vectors = append(vectors, kind.PathVector(paths))
	}
	a.sources, a.targets, a.statuses = a.sources[:0], a.targets[:0], a.statuses[:0]
	routes, err := a.routes.Take(a.out)
	if err != nil {
		return err
	}
	return a.out.WriteRows(ctx, len(distances), append(vectors, routes...)...)
}

func (a *answerWriter[W]) addRoute(answers *pairs.Answers[W], i int) {
	var sums []int64
	if answers.Sums != nil {
		sums = answers.Sums[i]
	}
	if pair := answers.Pairs[i]; answers.Paths != nil && answers.Statuses[i] == pairs.OK {
		a.routes.Add(check.Route[W]{First: pair.Source, Last: pair.Target, Length: answers.Distances[i], Path: answers.Paths[i]}, sums)
	} else {
		a.routes.AddNull()
	}
}

func (a *answerWriter[W]) writeAnswers(ctx context.Context, answers *pairs.Answers[W]) error {
	a.tally.AddAll(answers.Distances)
	for i, pair := range answers.Pairs {
		status, distance := answers.Statuses[i], answers.Distances[i]
		a.add(pair.Source, pair.Target, statusNames[status])
		a.addRoute(answers, i)
		a.counts[status]++
		if status != pairs.OK || pair.Source == pair.Target {
			continue
		}
		if a.nearest == nil || distance < a.nearest.distance {
			a.nearest = &measuredPair[W]{pair, distance}
		}
		if a.farthest == nil || distance > a.farthest.distance {
			a.farthest = &measuredPair[W]{pair, distance}
		}
	}
	return a.flush(ctx, answers.Distances, answers.LowerBounds, answers.Paths)
}

func (a *answerWriter[W]) writeUnanswerable(ctx context.Context, asked *spec.Question) error {
	flush := func() error {
		none := slices.Repeat([]W{graph.Infinity[W]()}, len(a.sources))
		return a.flush(ctx, none, none, make([][]int32, len(none)))
	}
	for source, target := range asked.Unanswerable() {
		a.add(source, target, spec.UnknownNode)
		a.routes.AddNull()
		if a.unknown++; len(a.sources) == kind.RowsPerBatch {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	return flush()
}

func (a *answerWriter[W]) summarize(keys *storage.Keys) error {
	stats := &a.out.Stats
	stats.Rows, stats.Statuses = new(a.unknown), map[string]int64{spec.UnknownNode: a.unknown}
	for status, count := range a.counts {
		stats.Statuses[statusNames[status]] = count
		*stats.Rows += count
	}
	if a.nearest != nil {
		stats.Nearest, stats.Farthest = a.nearest.describe(keys), a.farthest.describe(keys)
	}
	return kind.Summarize(stats, &a.tally)
}

// describe gives the pair a position by source and then target, as the result lists them.
func (p *measuredPair[W]) describe(keys *storage.Keys) *kind.Pair {
	return &kind.Pair{
		Source: keys.Text(p.Source), Target: keys.Text(p.Target), Distance: kind.Number(p.distance),
		Position: int64(p.Source)<<32 | int64(p.Target),
	}
}
