package jobs

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/cluster"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/postgres"
)

// Serve works on the shards of a cluster's jobs until ctx ends, which is no error.
func (r Runner) Serve(ctx context.Context, settings config.Worker) error {
	w := &worker{Runner: r.withDefaults(), settings: settings}
	var err error
	if w.cluster, err = locateCluster(settings.Cluster, settings.PasswordFile); err != nil {
		return err
	}
	if w.toPassword, err = readPassword(settings.ToPasswordFile); err != nil {
		return err
	}
	c, err := cluster.Open(ctx, w.cluster, w.Logger)
	if err != nil {
		return err
	}
	w.Logger.Info("serving", "worker", c.Name(), "version", Version())
	c.Serve(ctx, Version(), w.load)
	return c.Close()
}

type worker struct {
	Runner
	settings   config.Worker
	cluster    connectors.Location
	toPassword string
}

// load rebuilds the coordinator's workload, which comes out the same on every machine.
func (w *worker) load(ctx context.Context, jobID string, from io.Reader) (cluster.Executor, func(), error) {
	s, err := readSnapshot(from)
	if err != nil {
		return nil, nil, err
	}
	job := config.NewJob(s.Kind)
	job.Name, job.MaxDistance, job.Paths, job.Legs, job.Seed = s.Name, s.MaxDistance, s.Paths, s.Legs, s.Seed
	job.MaxResultSize, job.AllowEmpty = s.MaxResultSize, true
	job.Threads, job.MaxMemory = w.settings.Threads, w.settings.MaxMemory
	r := &run{Runner: w.Runner, job: job, summary: &Summary{}}
	if err := r.build(ctx, s.edges, s.asked); err != nil {
		return nil, nil, err
	}
	routes := r.work.routes()
	chosen := &option{
		route: routes[slices.IndexFunc(routes, func(r route) bool { return r.method.Name == s.Method && r.layout == s.Layout })],
		want:  s.Want, promise: s.Promise, maxItems: s.MaxItems, bounds: s.Bounds,
	}
	shards := &shardRunner{run: r, chosen: chosen, shared: &algo.Shared{Saved: s.saved}, build: jobID}
	if !s.Direct {
		return shards.execute, r.limitMemory(), nil
	}
	destination := w.cluster
	if s.Destination != "" {
		destination = connectors.Location{Address: s.Destination, Password: w.toPassword}
	}
	store, err := postgres.OpenStore(ctx, destination)
	if err != nil {
		return nil, nil, err
	}
	// A role without the right to write refuses the job now, and fails no shard.
	if _, err := store.Offers(ctx, r.describeResult()); err != nil {
		return nil, nil, cmp.Or(store.Close(), err)
	}
	shards.parts, _ = store.(connectors.PartSink)
	restore := r.limitMemory()
	return shards.execute, func() {
		restore()
		r.tidy("closing the destination", store.Close)
	}, nil
}
