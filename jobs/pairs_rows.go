package jobs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/connectors"
)

const statusUnknownNode = "unknown_node"

var statusNames = [...]string{pairs.OK: "ok", pairs.Unreachable: "unreachable", pairs.TooFar: "too_far"}

// answerWriter turns answers into rows, and sums them up.
type answerWriter[W graph.Length] struct {
	out   *output
	paths bool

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
	vectors := []connectors.Vector{
		nodeVector(a.sources), nodeVector(a.targets), nullableVector(distances), nullableVector(lowerBounds), {Texts: a.statuses},
	}
	if a.paths {
		vectors = append(vectors, pathVector(paths))
	}
	a.sources, a.targets, a.statuses = a.sources[:0], a.targets[:0], a.statuses[:0]
	return a.out.writeRows(ctx, len(distances), vectors...)
}

func (a *answerWriter[W]) writeAnswers(ctx context.Context, answers *pairs.Answers[W]) error {
	a.tally.AddAll(answers.Distances)
	for i, pair := range answers.Pairs {
		status, distance := answers.Statuses[i], answers.Distances[i]
		a.add(pair.Source, pair.Target, statusNames[status])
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

func (a *answerWriter[W]) writeUnanswerable(ctx context.Context, asked *question) error {
	flush := func() error {
		none := slices.Repeat([]W{graph.Infinity[W]()}, len(a.sources))
		return a.flush(ctx, none, none, make([][]int32, len(none)))
	}
	for source, target := range asked.unanswerable() {
		a.add(source, target, statusUnknownNode)
		if a.unknown++; len(a.sources) == rowsPerBatch {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	return flush()
}

func (a *answerWriter[W]) describe(keys *connectors.Keys) {
	outcome := a.out.outcome
	outcome.Rows, outcome.Statuses = new(a.out.rows), map[string]int64{statusUnknownNode: a.unknown}
	for status, count := range a.counts {
		outcome.Statuses[statusNames[status]] = count
	}
	describeValues(a.out, &a.tally)
	if a.nearest != nil {
		outcome.Nearest, outcome.Farthest = a.nearest.describe(keys), a.farthest.describe(keys)
		a.out.tally = rankedTally{a.out.tally, ranks{a.nearest.rank(), a.farthest.rank()}}
	}
}

func (p *measuredPair[W]) describe(keys *connectors.Keys) *Pair {
	return &Pair{keys.Text(p.Source), keys.Text(p.Target), number(p.distance)}
}

// rank orders pairs as the result lists them.
func (p *measuredPair[W]) rank() int64 { return int64(p.Source)<<32 | int64(p.Target) }
