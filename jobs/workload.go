package jobs

import (
	"context"
	"errors"
	"runtime"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
)

// workload is a kind of job applied to a loaded graph. It hides the type of
// the distances from the rest of a run.
type workload interface {
	// result returns the result's columns, keys and components.
	result() connectors.Result
	// routes lists every way to produce the result, exact methods first.
	routes() []route
	// units counts what shards are ranges of; their bounds are multiples of grain.
	units() (count, grain int64)
	shape() algo.Shape
	// resident is the memory that the graph and its keys take.
	resident() int64
	// cutoff is the largest estimate that a bounded result shows.
	cutoff(promise algo.Tolerance) float64
}

// route is a method and a layout.
type route struct {
	method algo.Info
	layout connectors.Layout
	// size, if set, counts the items to store without asking the method.
	size func(context.Context, algo.Options) (items int64, err error)
	// estimate returns the method's cost, and the items if size is nil.
	estimate func(context.Context, algo.Options) (cost algo.Cost, items int64, err error)
	run      func(context.Context, algo.Options, *output) error
}

func fixedSize(items int64) func(context.Context, algo.Options) (int64, error) {
	return func(context.Context, algo.Options) (int64, error) { return items, nil }
}

// loaded is what the workloads on a simple graph share.
type loaded[W graph.Length] struct {
	job   config.Job
	graph *graph.Graph[W]
	keys  *connectors.Keys
}

func (l *loaded[W]) units() (count, grain int64) { return int64(l.graph.Nodes()), 1 }

func (l *loaded[W]) shape() algo.Shape { return algo.ShapeOf(l.graph) }

func (l *loaded[W]) resident() int64 {
	if l.graph.Directed() {
		return 2*l.graph.Bytes() + keyBytes(l.keys) // most methods reverse the graph
	}
	return l.graph.Bytes() + keyBytes(l.keys)
}

func (l *loaded[W]) cutoff(promise algo.Tolerance) float64 { return cutoff[W](l.job, promise) }

func cutoff[W graph.Length](job config.Job, promise algo.Tolerance) float64 {
	return float64(algo.UpperBound(promise, limitOf[W](job)))
}

func limitOf[W graph.Length](job config.Job) W {
	return algo.Limit[W](algo.Options{MaxDistance: job.MaxDistance})
}

// build turns the rows that were read into the run's workload.
func (r *run) build(ctx context.Context, edges *load.Edges, asked *question) error {
	r.summary.Directed, r.summary.Weighted = edges.Directed, edges.Ints != nil || edges.Reals != nil
	r.summary.Nodes, r.summary.SkippedRows = int64(edges.Keys.Len()), edges.Skipped
	if asked != nil {
		r.summary.SkippedRows += asked.skipped
	}
	r.loadMemory = loadPeak(edges)
	large := len(edges.Tails) > 1<<20
	job := r.job
	made, err := interruptible(ctx, func() (built, error) {
		if edges.Reals != nil {
			return buildWorkload(job, edges, edges.Reals, asked)
		}
		return buildWorkload(job, edges, edges.Ints, asked)
	})
	r.summary.Edges, r.summary.SelfLoops, r.summary.ParallelEdges = made.edges, made.dropped.SelfLoops, made.dropped.Parallel
	switch {
	case errors.Is(err, graph.ErrWeightsTooLarge):
		return fault.Input("%w; use a larger unit, or give the weights as floating-point numbers", err)
	case err != nil:
		return err
	case made.edges == 0 && !job.AllowEmpty:
		return fault.Input("the source has no edges, so the earlier result stays; add --allow-empty to publish an empty one")
	case large:
		runtime.GC() // so that the method reuses the memory of the rows
	}
	r.work, r.fingerprint = made.work, made.fingerprint
	return nil
}

type built struct {
	work        workload
	fingerprint string
	edges       int64
	dropped     graph.Dropped
}

func buildWorkload[W graph.Length](job config.Job, edges *load.Edges, weights []W, asked *question) (built, error) {
	keys := edges.Keys
	list := graph.Edges[W]{
		Nodes: keys.Len(), Directed: edges.Directed, Tails: edges.Tails, Heads: edges.Heads, Weights: weights,
	}
	if asked != nil {
		keys = asked.keys
	}
	digest := newFingerprint(job, keys, asked)
	if job.Kind == config.Capacity {
		work, dropped, err := newCapacityWorkload(job, list, edges.Capacities, keys, asked)
		if err != nil {
			return built{}, err
		}
		addEdgeList(digest, list, edges.Capacities)
		return built{work, digest.String(), work.network.Edges(), dropped}, nil
	}
	g, dropped, err := graph.Build(list)
	if err != nil {
		return built{}, err
	}
	addGraph(digest, g)
	made, base := built{nil, digest.String(), g.Edges(), dropped}, loaded[W]{job, g, keys}
	switch job.Kind {
	case config.Pairs:
		made.work = newPairsWorkload(base, asked)
	case config.Cycles:
		made.work = &cyclesWorkload[W]{base}
	case config.Girth:
		made.work = &girthWorkload[W]{base}
	default:
		made.work = newAPSPWorkload(base)
	}
	return made, nil
}

// interruptible returns as soon as ctx ends, and leaves the step to finish
// unheard. The step must change nothing that the caller goes on to use.
func interruptible[T any](ctx context.Context, step func() (T, error)) (T, error) {
	var (
		value T
		err   error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = step()
	}()
	select {
	case <-done:
		return value, err
	case <-ctx.Done():
		return *new(T), context.Cause(ctx)
	}
}
