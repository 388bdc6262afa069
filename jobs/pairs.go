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

// pairsWorkload answers a list of pairs. The method gets those whose nodes are
// known; the others follow them in the result.
type pairsWorkload[W graph.Length] struct {
	loaded[W]
	asked *question
	query pairs.Query
}

func newPairsWorkload[W graph.Length](base loaded[W], asked *question) *pairsWorkload[W] {
	w := &pairsWorkload[W]{loaded: base, asked: asked}
	if asked.crossed {
		w.query = pairs.Query{Sources: asked.knownOf(asked.sources), Targets: asked.knownOf(asked.targets)}
		return w
	}
	w.query.Pairs = make([]pairs.Pair, 0, asked.pairs())
	for source, target := range asked.listed(true) {
		w.query.Pairs = append(w.query.Pairs, pairs.Pair{Source: source, Target: target})
	}
	return w
}

func (w *pairsWorkload[W]) resident() int64 {
	return w.loaded.resident() + sampleBytes(w.graph) + 8*int64(len(w.asked.sources)+len(w.asked.targets))
}

func (w *pairsWorkload[W]) units() (count, grain int64) {
	return w.query.Len(), pairs.Grain[W](algo.Options{Paths: w.job.Paths})
}

func (w *pairsWorkload[W]) result() connectors.Result {
	columns := []connectors.Column{
		nodeColumn("source"), nodeColumn("target"), lengthColumn[W]("distance"), lengthColumn[W]("lower_bound"),
		{Name: "status", Type: connectors.TextColumn},
	}
	if w.job.Paths {
		columns = append(columns, pathColumn("path"))
	}
	return connectors.Result{Columns: columns, Keys: w.keys}
}

func (w *pairsWorkload[W]) routes() []route {
	var routes []route
	for _, method := range pairs.Methods[W]() {
		routes = append(routes, route{
			method: method.Info,
			layout: connectors.RowsLayout,
			size:   fixedSize(w.asked.pairs()),
			estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				cost, err := method.Estimate(ctx, w.graph, w.query, opts)
				return cost, 0, err
			},
			run: func(ctx context.Context, opts algo.Options, out *output) error { return w.run(ctx, method, opts, out) },
		})
	}
	return routes
}

func (w *pairsWorkload[W]) run(ctx context.Context, method pairs.Method[W], opts algo.Options, out *output) error {
	check := &pairsCheck[W]{checker: newChecker[W](out, opts, w.keys), graph: w.graph}
	if err := out.check(func() error { return check.sample(ctx, w.query, opts) }); err != nil {
		return err
	}
	writer := &answerWriter[W]{out: out, paths: opts.Paths}
	err := method.Run(ctx, w.graph, w.query, opts, func(answers *pairs.Answers[W]) error {
		if err := out.check(func() error { return check.answers(answers) }); err != nil {
			return err
		}
		return writer.writeAnswers(ctx, answers)
	})
	if err == nil {
		err = check.finish()
	}
	if err == nil && (opts.Shard == nil || opts.Shard.End == w.query.Len()) {
		err = writer.writeUnanswerable(ctx, w.asked)
	}
	writer.describe(w.keys)
	return err
}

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
	}
}

func (p *measuredPair[W]) describe(keys *connectors.Keys) *Pair {
	return &Pair{keys.Text(p.Source), keys.Text(p.Target), number(p.distance)}
}
