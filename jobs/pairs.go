package jobs

import (
	"context"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/connectors"
)

// pairsWorkload answers a list of pairs. The method gets those whose nodes are
// known; the others follow them in the result.
type pairsWorkload[W graph.Length] struct {
	loaded[W]
	asked  *question
	query  pairs.Query
	sample func() *pairsSample[W]
}

func newPairsWorkload[W graph.Length](base loaded[W], asked *question) *pairsWorkload[W] {
	w := &pairsWorkload[W]{loaded: base, asked: asked}
	w.sample = sync.OnceValue(func() *pairsSample[W] { return newPairsSample(w.graph, w.query, w.job.Seed) })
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

func (w *pairsWorkload[W]) units() (count, grain int64) { return w.query.Len(), 1 }

func (w *pairsWorkload[W]) grainOf(method string) int64 {
	methods := pairs.Methods[W]()
	named := slices.IndexFunc(methods, func(m pairs.Method[W]) bool { return m.Name == method })
	return methods[named].Grain(algo.Options{Paths: w.job.Paths})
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
	check := &pairsCheck[W]{checker: newChecker[W](out, opts, w.keys), graph: w.graph, sample: w.sample(), opts: opts}
	writer := &answerWriter[W]{out: out, paths: opts.Paths}
	err := method.Run(ctx, w.graph, w.query, opts, func(answers *pairs.Answers[W]) error {
		if err := out.check(func() error { return check.answers(ctx, answers) }); err != nil {
			return err
		}
		return writer.writeAnswers(ctx, answers)
	})
	if err == nil {
		err = check.finish(w.query.Len())
	}
	if err == nil && (opts.Shard == nil || opts.Shard.End == w.query.Len()) {
		err = writer.writeUnanswerable(ctx, w.asked)
	}
	writer.describe(w.keys)
	return err
}
