package jobs

import (
	"context"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
)

// capacityWorkload finds each pair's distance under every limit.
type capacityWorkload[W graph.Length] struct {
	job     config.Job
	keys    *connectors.Keys
	network *capacity.Network[W]
	// edges and capacities are the rows as read, which the check searches.
	edges      graph.Edges[W]
	capacities []float64

	query  capacity.Query
	sample func() *capacitySample[W]
	// unknown counts the pairs asked that have an unknown node, and so no rows.
	unknown int64
	// idle is set if that leaves none: an empty query would ask for all.
	idle bool
}

func newCapacityWorkload[W graph.Length](job config.Job, edges graph.Edges[W], capacities []float64,
	keys *connectors.Keys, asked *question,
) (*capacityWorkload[W], graph.Dropped, error) {
	network, dropped, err := capacity.NewNetwork(edges, capacities)
	w := &capacityWorkload[W]{job: job, keys: keys, network: network, edges: edges, capacities: capacities}
	w.sample = sync.OnceValue(w.drawSample)
	if asked == nil {
		return w, dropped, err
	}
	if asked.crossed {
		w.query = capacity.Query{Sources: asked.knownOf(asked.sources), Targets: asked.knownOf(asked.targets)}
	} else {
		for source, target := range asked.listed(true) {
			w.query.Pairs = append(w.query.Pairs, capacity.Pair{Source: source, Target: target})
		}
	}
	known := int64(len(w.query.Pairs)) + int64(len(w.query.Sources))*int64(len(w.query.Targets))
	w.unknown, w.idle = asked.pairs()-known, known == 0
	return w, dropped, err
}

func (w *capacityWorkload[W]) units() (count, grain int64) { return int64(w.edges.Nodes), 1 }

func (w *capacityWorkload[W]) shape() algo.Shape { return w.network.Shape() }

func (w *capacityWorkload[W]) cutoff(promise algo.Tolerance) float64 {
	return cutoff[W](w.job, promise)
}

func (w *capacityWorkload[W]) resident() int64 {
	// A row as read, and the network's arcs in both directions.
	const bytesPerEdge = 24 + 2*16
	return bytesPerEdge*int64(len(w.edges.Tails)) + keyBytes(w.keys)
}

func (w *capacityWorkload[W]) result() connectors.Result {
	limit := lengthColumn[float64]("capacity")
	if w.job.Legs {
		limit = lengthColumn[W]("max_leg")
	}
	columns := []connectors.Column{nodeColumn("source"), nodeColumn("target"), limit, lengthColumn[W]("distance")}
	if w.job.Paths {
		columns = append(columns, pathColumn("path"))
	}
	return connectors.Result{Columns: columns, Keys: w.keys}
}

func (w *capacityWorkload[W]) routes() []route {
	var routes []route
	for _, method := range capacity.Methods[W]() {
		routes = append(routes, route{
			method: method.Info,
			layout: connectors.RowsLayout,
			estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				if w.idle {
					return algo.Cost{}, 0, nil
				}
				return method.Estimate(ctx, w.network, w.query, opts)
			},
			run: func(ctx context.Context, opts algo.Options, out *output) error { return w.run(ctx, method, opts, out) },
		})
	}
	return routes
}

func (w *capacityWorkload[W]) run(ctx context.Context, method capacity.Method[W], opts algo.Options, out *output) error {
	out.outcome.Rows = new(int64)
	if w.unknown > 0 && opts.Shard.Holds(0) {
		out.outcome.Statuses = map[string]int64{statusUnknownNode: w.unknown}
	}
	if w.idle {
		return nil
	}
	check := &capacityCheck[W]{checker: newChecker[W](out, opts, w.keys), work: w}
	if err := out.check(func() error { return check.sample(ctx, opts) }); err != nil {
		return err
	}
	var tally algo.Tally[W]
	err := method.Run(ctx, w.network, w.query, opts, func(steps *capacity.Steps[W]) error {
		if err := out.check(func() error { return check.steps(steps) }); err != nil {
			return err
		}
		tally.AddAll(steps.Distances)
		limits := lengthVector(steps.Capacities)
		if w.job.Legs {
			limits = lengthVector(steps.Legs)
		}
		vectors := []connectors.Vector{nodeVector(steps.Sources), nodeVector(steps.Targets), limits, lengthVector(steps.Distances)}
		if w.job.Paths {
			vectors = append(vectors, pathVector(steps.Paths))
		}
		return out.writeRows(ctx, len(steps.Sources), vectors...)
	})
	if err != nil {
		return err
	}
	*out.outcome.Rows = tally.Count
	describeValues(out, &tally)
	return out.check(check.finish)
}
