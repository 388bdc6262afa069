package jobs

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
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
