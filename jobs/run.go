package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/google/uuid"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
)

const claimPollInterval = 250 * time.Millisecond

// run is one job on its way from the source to the destination.
type run struct {
	Runner
	job          config.Job
	source, sink place
	cluster      connectors.Location
	cache        *edgeCache
	summary      *Summary
	cleanUp      cleanUp

	// These outlive a failed attempt, so that a retry need not read again.
	work        workload
	fingerprint string
	loadMemory  int64
	hasClaimed  bool
	// edges and asked are kept only for a cluster's snapshot.
	edges *load.Edges
	asked *question
}

func (r Runner) run(ctx context.Context, job config.Job, cache *edgeCache) (*Summary, error) {
	defer r.Progress.End()
	current := &run{Runner: r, job: job, cache: cache, summary: &Summary{
		ID: uuid.Must(uuid.NewV7()).String(), Name: job.Name, Job: string(job.Kind),
		Started: time.Now(), Version: Version(), Directed: job.Directed,
	}}
	if job.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, job.Timeout, fmt.Errorf("the run passed its --timeout of %v", job.Timeout))
		defer cancel()
	}
	defer current.cleanUp.hurryAfter(ctx)()
	err := explainStop(ctx, current.start(ctx))
	if err != nil {
		current.noteFailure(err)
	}
	current.summary.Seconds.Total = time.Since(current.summary.Started).Seconds()
	return current.summary, err
}

func (r *run) start(ctx context.Context) (err error) {
	if err := r.job.Validate(); err != nil {
		return err
	}
	if err := checkMethodName(r.job); err != nil {
		return err
	}
	if r.source, r.sink, err = locate(r.job); err != nil {
		return err
	}
	if r.cluster, err = locateCluster(r.job.Cluster, "", r.source, r.sink); err != nil {
		return err
	}
	defer r.limitMemory()()
	delays := backoff.NewExponentialBackOff()
	delays.Multiplier = 2
	_, err = backoff.Retry(ctx, func() (struct{}, error) {
		err := r.attempt(ctx)
		if err != nil && !errors.Is(err, fault.ErrTransient) {
			err = backoff.Permanent(err)
		}
		return struct{}{}, err
	}, backoff.WithBackOff(delays), backoff.WithMaxTries(uint(r.job.Retries)+1), backoff.WithMaxElapsedTime(0),
		backoff.WithNotify(func(err error, delay time.Duration) {
			r.Logger.Warn("retrying", "name", r.job.Name, "in", delay.Round(time.Millisecond).String(), "error", err.Error())
		}))
	return err
}

// attempt does the whole job on fresh connections.
func (r *run) attempt(ctx context.Context) error {
	sink, err := r.openSink(ctx)
	if err != nil {
		return err
	}
	defer r.tidy("closing the destination", sink.Close)
	if r.job.DryRun {
		return r.rehearse(ctx, sink)
	}
	claim, err := r.claim(ctx, sink)
	if errors.Is(err, fault.ErrBusy) && r.hasClaimed {
		return fault.Transient(errors.New("the name is not free again after a lost connection"))
	} else if err != nil {
		return err
	}
	r.hasClaimed = true
	defer r.tidy("releasing the name", claim.Release)
	if err = explainStop(ctx, r.produce(ctx, sink, claim)); err != nil {
		r.recordFailure(ctx, claim, err)
	}
	return err
}

// tidy does clean-up whose failure does not change how the run ended. It may
// outlast a stopped run, so it must not touch the summary.
func (r *run) tidy(what string, clean func() error) {
	r.cleanUp.do(func() {
		if err := clean(); err != nil {
			r.Logger.Debug("clean-up failed", "name", r.job.Name, "step", what, "error", err.Error())
		}
	})
}

func (r *run) claim(ctx context.Context, sink connectors.Sink) (connectors.Claim, error) {
	claim, err := sink.Claim(ctx, r.job.Name)
	if !r.job.Wait || !errors.Is(err, fault.ErrBusy) {
		return claim, err
	}
	r.Progress.Begin(r.job.Name, "waiting for another run")
	for errors.Is(err, fault.ErrBusy) {
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(claimPollInterval):
			claim, err = sink.Claim(ctx, r.job.Name)
		}
	}
	return claim, err
}

func (r *run) rehearse(ctx context.Context, sink connectors.Sink) error {
	if err := r.read(ctx); err != nil {
		return err
	}
	_, err := r.plan(ctx, sink)
	r.summary.Status = StatusPlanned
	return err
}

func (r *run) produce(ctx context.Context, sink connectors.Sink, claim connectors.Claim) error {
	previous, err := readPublished(ctx, claim)
	if err != nil {
		return err
	}
	if previous != nil {
		r.summary.Published = previous.Published
		if previous.ID == r.summary.ID {
			// The switch went through, and only the answer to it was lost.
			*r.summary = previous.Summary
			return nil
		}
	}
	if err := claim.Record(ctx, r.record(connectors.Running)); err != nil {
		return err
	}
	if err := r.read(ctx); err != nil {
		return err
	}
	if previous != nil && previous.fingerprint == r.fingerprint && !r.job.Force {
		r.summary.Outcome = previous.Outcome
		r.summary.Notes = nil
		r.tidy("clearing the cluster", func() error { return r.clearCluster(ctx) })
		return claim.Record(ctx, r.record(connectors.Unchanged))
	}
	if err := r.guardAgainstShrinking(previous); err != nil {
		return err
	}
	chosen, err := r.plan(ctx, sink)
	if err != nil {
		return err
	}
	if r.job.Cluster != "" {
		return r.publishFromCluster(ctx, sink, claim, chosen)
	}
	return r.publish(ctx, claim, chosen)
}

// guardAgainstShrinking catches the night on which an import stopped halfway.
func (r *run) guardAgainstShrinking(previous *published) error {
	if previous == nil || r.summary.Edges == 0 && r.job.AllowEmpty {
		return nil
	}
	for _, count := range []struct {
		what        string
		before, now int64
	}{{"edges", previous.Edges, r.summary.Edges}, {"nodes", previous.Nodes, r.summary.Nodes}} {
		if float64(count.before-count.now) > r.job.MaxShrink*float64(count.before) {
			return fault.Input("the graph has shrunk from %d to %d %s since %q was published, so that result stays; if this is right, add --max-shrink 1",
				count.before, count.now, count.what, r.job.Name)
		}
	}
	return nil
}

// timed adds the time from now until the returned function runs to seconds.
func timed(seconds *float64) (stop func()) {
	start := time.Now()
	return func() { *seconds += time.Since(start).Seconds() }
}
