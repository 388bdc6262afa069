package shards

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/cluster"
	"github.com/graphdist/graphdist/jobs/internal/compute"
	"github.com/graphdist/graphdist/jobs/internal/endpoint"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/progress"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// Job is a planned job that a cluster is to compute.
type Job struct {
	Name, Version string
	endpoint.Endpoints
	Problem spec.Problem
	Plan    *planner.Plan
	// Bounds come from [Split].
	Bounds []int64
	// RescueAfter is how long a worker may be silent before it loses its shard.
	RescueAfter time.Duration
}

// Status says how far a cluster has come. It has the fields of jobs.Shards.
type Status struct {
	Total, Done, Resumed int
	By                   map[string]int
}

// Coordinator hands one job to a cluster, and has the result published.
type Coordinator struct {
	Job
	// Sink is the destination, in which Lock holds the job's name.
	Sink storage.Sink
	Lock storage.Lock

	// OnStatus is called whenever more shards are done.
	OnStatus func(context.Context, Status) error
	// OnComputed is called when all are, with the statistics of the whole result.
	OnComputed func(kind.Stats)
	// Publish switches readers over to the whole result.
	Publish func(context.Context, storage.Stage) error

	Progress progress.Listener
	// Seconds is added to.
	Seconds *progress.Seconds
	Logger  *slog.Logger
	CleanUp *stop.CleanUp

	executor *executor
	// assembler is set if workers write to the destination.
	assembler storage.Assembler
	posted    *cluster.Job
	status    Status
}

// Run returns once the result is published. After a passing fault it leaves the
// workers at work, so that the next attempt finds more shards done.
func (c *Coordinator) Run(ctx context.Context) error {
	at, err := cluster.Open(ctx, c.Cluster.Location, c.Logger)
	if err != nil {
		return err
	}
	defer c.CleanUp.Do("closing the cluster", at.Close)
	c.executor = &executor{name: c.Name, plan: c.Plan, bounds: c.Bounds, shared: &algo.Shared{}, cleanUp: c.CleanUp}
	if _, overlaps := c.Plan.Work.Workload.(kind.Overlapping); !overlaps {
		c.executor.parts, _ = c.Sink.(storage.PartSink)
		c.assembler, _ = c.Lock.(storage.Assembler)
	}
	c.status.Total = len(c.Bounds) - 1
	if err := c.post(ctx, at); err != nil {
		return err
	}
	err = c.finish(ctx)
	last, cancel := stop.Grace(ctx)
	defer cancel()
	switch {
	case err == nil:
		c.CleanUp.Do("clearing the cluster", func() error { return at.Remove(ctx, target(c.Destination, c.Name)) })
	case ctx.Err() != nil || errors.Is(err, fault.ErrInput):
		// The same job can resume, once any obstacle at the destination is gone.
		c.CleanUp.Do("stopping the workers", func() error { return c.posted.Stop(last) })
	case !errors.Is(err, fault.ErrTransient) && !errors.Is(err, fault.ErrBusy):
		// Any other failure, such as a full disk, would only recur with these shards.
		c.CleanUp.Do("clearing the cluster", func() error { return at.Remove(ctx, target(c.Destination, c.Name)) })
		if c.assembler != nil {
			c.CleanUp.Do("discarding the shards", func() error { return c.assembler.Abandon(ctx, c.posted.ID) })
		}
	}
	return err
}

// Clear removes what a coordinator has left in the cluster if it died just after
// it had published.
func Clear(ctx context.Context, ends endpoint.Endpoints, name string, logger *slog.Logger) error {
	at, err := cluster.Open(ctx, ends.Cluster.Location, logger)
	if err != nil {
		return err
	}
	return errors.Join(at.Remove(ctx, target(ends.Destination, name)), at.Close())
}

// target identifies a result within the cluster. It must stay the same from
// release to release, so that a run replaces the job of an earlier one.
func target(destination endpoint.Endpoint, name string) string {
	return digestOf(destination.Identity(), name)
}

func digestOf(parts ...any) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%#v", parts)))
}

// post takes up the job that an earlier run left, or else stores a new one.
func (c *Coordinator) post(ctx context.Context, at *cluster.Cluster) (err error) {
	plan := c.Plan
	a := assignment{Name: c.Name, Choice: plan.Choice, Bounds: c.Bounds, Direct: c.executor.parts != nil}
	if a.Direct && c.Destination.Identity() != c.Cluster.Identity() {
		if a.Destination, err = pgclient.WorkerAddress(c.Destination.Location); err != nil {
			return err
		}
	}
	order := cluster.JobSpec{
		Target:      target(c.Destination, c.Name),
		Fingerprint: digestOf(plan.Work.Graph().Fingerprint, plan.Method, plan.Layout, plan.Promise, a.Bounds, plan.MaxItems, a.Destination, plan.Check.Values),
		Name:        c.Name, Version: c.Version, Shards: c.status.Total,
	}
	if c.posted, err = at.Find(ctx, order); err != nil {
		return err
	}
	if c.posted != nil {
		if intact, err := c.expectParts(ctx); err != nil || intact {
			return err
		}
	}
	c.Progress.Begin(c.Name, "sending the graph to the cluster")
	if err := c.preprocess(ctx); err != nil {
		return err
	}
	defer progress.Time(&c.Seconds.Write)()
	if c.posted, err = at.Create(ctx, order, (&snapshot{a, c.Problem, c.executor.shared.Saved}).write); err != nil {
		return err
	}
	_, err = c.expectParts(ctx)
	return err
}

// preprocess does the work that the shards share, by running an empty shard.
func (c *Coordinator) preprocess(ctx context.Context) error {
	if !c.Plan.Strategy.Method.Preprocesses || c.status.Total == 1 {
		return nil
	}
	defer progress.Time(&c.Seconds.Compute)()
	_, _, err := compute.Task{Plan: c.Plan, Shard: &algo.Shard{Shared: c.executor.shared}, Progress: c.Progress.Advance}.Run(ctx, nil)
	return err
}

// expectParts opens the destination to the job's parts, and reports whether it
// still has all those that the cluster counts as done.
func (c *Coordinator) expectParts(ctx context.Context) (intact bool, err error) {
	c.executor.build = c.posted.ID
	done, err := c.posted.Done(ctx)
	c.status.Resumed = len(done)
	if err != nil || c.assembler == nil {
		return true, err
	}
	present, err := c.assembler.Expect(ctx, c.posted.ID)
	return !slices.ContainsFunc(done, func(shard cluster.Shard) bool { return !slices.Contains(present, shard.Number) }), err
}
