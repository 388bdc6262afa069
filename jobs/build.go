package jobs

import (
	"context"
	"errors"
	"runtime"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
)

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
