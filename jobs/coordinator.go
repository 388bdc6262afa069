package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/cluster"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

// coordinator is a run that hands its work to a cluster.
type coordinator struct {
	shardRunner
	claim connectors.Claim
	// assembler is set, like parts, if workers write to the destination.
	assembler connectors.Assembler
	posted    *cluster.Job
}

func (r *run) publishFromCluster(ctx context.Context, sink connectors.Sink, claim connectors.Claim, chosen *option) error {
	c, err := cluster.Open(ctx, r.cluster, r.Logger)
	if err != nil {
		return err
	}
	defer r.tidy("closing the cluster", c.Close)
	lead := &coordinator{shardRunner: shardRunner{run: r, chosen: chosen, shared: &algo.Shared{}}, claim: claim}
	lead.parts, _ = sink.(connectors.PartSink)
	lead.assembler, _ = claim.(connectors.Assembler)
	if err := lead.post(ctx, c); err != nil {
		return err
	}
	err = lead.finish(ctx)
	farewell, cancel := context.WithTimeout(context.WithoutCancel(ctx), failureGrace)
	defer cancel()
	switch {
	case err == nil:
		r.tidy("clearing the cluster", func() error { return c.Remove(ctx, r.clusterTarget()) })
	case ctx.Err() != nil || !errors.Is(err, fault.ErrTransient) && !errors.Is(err, fault.ErrBusy):
		r.tidy("stopping the workers", func() error { return lead.posted.Stop(farewell) })
	}
	return err
}

func (c *coordinator) assign() assignment {
	job, chosen := c.job, c.chosen
	a := assignment{
		Kind: job.Kind, Name: job.Name, MaxDistance: job.MaxDistance, Paths: job.Paths, Legs: job.Legs, Seed: job.Seed,
		MaxResultSize: job.MaxResultSize, Method: chosen.method.Name, Layout: chosen.layout, Want: chosen.want,
		Promise: chosen.promise, MaxItems: chosen.maxItems, Bounds: chosen.bounds, Direct: c.parts != nil,
	}
	if destination := c.sink.identity(); a.Direct && destination != (place{postgresStore, c.cluster}).identity() {
		a.Destination = destination
	}
	return a
}

// post takes up the job that an earlier run left, or else stores a new one.
func (c *coordinator) post(ctx context.Context, at *cluster.Cluster) (err error) {
	a := c.assign()
	order := cluster.Order{
		Target: c.clusterTarget(), Recipe: digestOf(c.fingerprint, a.Method, a.Layout, a.Promise, a.Bounds, a.MaxItems, a.Destination),
		Name: c.job.Name, Version: Version(), Shards: len(a.Bounds) - 1,
	}
	if c.posted, err = at.Find(ctx, order); err != nil {
		return err
	}
	if c.posted != nil {
		if intact, err := c.expectParts(ctx); err != nil || intact {
			return err
		}
	}
	c.Progress.Begin(c.job.Name, "sending the graph to the cluster")
	if err := c.preprocess(ctx); err != nil {
		return err
	}
	defer timed(&c.summary.Seconds.Write)()
	if c.posted, err = at.Create(ctx, order, (&snapshot{a, c.edges, c.asked, c.shared.Saved}).write); err != nil {
		return err
	}
	_, err = c.expectParts(ctx)
	return err
}

// expectParts opens the destination to the job's parts, and reports whether it
// still has all those that the cluster counts as done.
func (c *coordinator) expectParts(ctx context.Context) (intact bool, err error) {
	c.build = c.posted.ID
	done, err := c.posted.Done(ctx)
	c.summary.Shards.Resumed = len(done)
	if err != nil || c.assembler == nil {
		return true, err
	}
	present, err := c.assembler.Expect(ctx, c.build)
	return !slices.ContainsFunc(done, func(shard cluster.Shard) bool { return !slices.Contains(present, shard.Number) }), err
}

func (c *coordinator) finish(ctx context.Context) error {
	c.Progress.Begin(c.job.Name, "computing with "+c.chosen.method.Name)
	stop := timed(&c.summary.Seconds.Compute)
	shards, err := c.posted.Coordinate(ctx, c.job.RescueAfter, c.execute, func(done []cluster.Shard) error { return c.note(ctx, done) })
	stop()
	if err != nil {
		return err
	}
	out, merge := c.newOutput(nil, c.chosen), mergeReports[int64]
	out.outcome = &c.summary.Outcome
	if c.work.shape().Real {
		merge = mergeReports[float64]
	}
	if err := merge(out, shards); err != nil {
		return err
	}
	if c.chosen.layout == connectors.RowsLayout && *out.outcome.Rows > out.maxItems {
		return out.tooLarge()
	}
	if c.job.Kind == config.Pairs && *out.outcome.Rows != c.asked.pairs() {
		return fmt.Errorf("%w: the shards answer %d of %d pairs", ErrBrokenPromise, *out.outcome.Rows, c.asked.pairs())
	}
	if c.assembler != nil {
		stage, err := c.assembler.Assemble(ctx, c.describeChoice(c.chosen), c.build, len(shards))
		if err != nil {
			return err
		}
		return c.switchTo(ctx, stage)
	}
	return c.publishStaged(ctx, shards)
}

// note shows the shards that are done in the progress and in the record of the run.
func (c *coordinator) note(ctx context.Context, done []cluster.Shard) error {
	shards := c.summary.Shards
	c.Progress.Advance(float64(len(done)-shards.Done) / float64(shards.Total))
	shards.Done, shards.By = len(done), map[string]int{}
	for _, shard := range done {
		shards.By[shard.Worker]++
	}
	return c.claim.Record(ctx, c.record(connectors.Running))
}
