package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/google/uuid"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/endpoint"
	"github.com/graphdist/graphdist/jobs/internal/input"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kinds"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

const lockPollInterval = 250 * time.Millisecond

// run is one job on its way from the source to the destination. It holds what
// all attempts at the job have in common.
type run struct {
	runner  Runner
	job     config.Job
	kind    kind.Kind
	ends    endpoint.Endpoints
	cache   *input.Cache
	summary *Summary
	cleanUp *stop.CleanUp

	// work outlives a failed attempt, so that a retry need not read again.
	work       *kind.Loaded
	inputNotes []string
	// request is what the latest plan was made for.
	request planner.Request
	// problem is kept only for a cluster, whose workers are sent it.
	problem   spec.Problem
	hasLocked bool
}

func (r Runner) run(ctx context.Context, job config.Job, cache *input.Cache) (*Summary, error) {
	defer r.Progress.End()
	summary := &Summary{
		ID: uuid.Must(uuid.NewV7()).String(), Name: job.Name, Job: string(job.Kind),
		Started: time.Now(), Version: Version(), Directed: job.Directed,
	}
	if job.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, job.Timeout, fmt.Errorf("the run passed its --timeout of %v", job.Timeout))
		defer cancel()
	}
	cleanUp, release := stop.NewCleanUp(ctx, r.Logger.With("name", job.Name))
	defer release()
	current := &run{runner: r, job: job, cache: cache, summary: summary, cleanUp: cleanUp}
	err := current.configure()
	if err == nil {
		err = current.retry(ctx)
	}
	if err = stop.Explain(ctx, err); err != nil {
		summary.setFailure(err)
	}
	summary.Seconds.Total = time.Since(summary.Started).Seconds()
	return summary, err
}

// configure finds every mistake that shows without a connection.
func (r *run) configure() (err error) {
	if err := r.job.Validate(); err != nil {
		return err
	}
	if r.kind, err = kinds.Named(r.job.Kind); err != nil {
		return err
	}
	if err := checkMethodName(r.kind, r.job.Method); err != nil {
		return err
	}
	if err := input.ReadQueryFiles(&r.job); err != nil {
		return err
	}
	drivers, err := endpoint.With(r.runner.ownDrivers())
	if err != nil {
		return err
	}
	r.job.MaxMemory = memory.OrDefault(r.job.MaxMemory)
	r.ends, err = drivers.Locate(r.job, r.runner.Stdin, r.runner.Stdout)
	r.ends.Destination.Logger = r.runner.Logger.With("name", r.job.Name)
	return err
}

// retry makes attempts for as long as they end in a passing fault.
func (r *run) retry(ctx context.Context) error {
	defer memory.Limit(r.job.MaxMemory)()
	delays := backoff.NewExponentialBackOff()
	delays.Multiplier = 2
	_, err := backoff.Retry(ctx, func() (struct{}, error) {
		err := r.attempt(ctx)
		if err != nil && !errors.Is(err, fault.ErrTransient) {
			err = backoff.Permanent(err)
		}
		return struct{}{}, err
	}, backoff.WithBackOff(delays), backoff.WithMaxTries(uint(r.job.Retries)+1), backoff.WithMaxElapsedTime(0),
		backoff.WithNotify(func(err error, delay time.Duration) {
			r.runner.Logger.Warn("retrying", "name", r.job.Name, "in", delay.Round(time.Millisecond).String(), "error", err.Error())
		}))
	return err
}

// attempt does the whole job on fresh connections.
func (r *run) attempt(ctx context.Context) error {
	sink, err := r.ends.Destination.OpenSink(ctx)
	if err != nil {
		return err
	}
	defer r.cleanUp.Do("closing the destination", sink.Close)
	if err := r.inspect(ctx, sink, nil); err != nil {
		return err
	}
	if r.job.DryRun {
		return r.dryRun(ctx, sink)
	}
	lock, err := r.lock(ctx, sink)
	if errors.Is(err, fault.ErrBusy) && r.hasLocked {
		return fault.Transient(errors.New("the name is not free again after a lost connection"))
	} else if err != nil {
		return err
	}
	r.hasLocked = true
	defer r.cleanUp.Do("releasing the name", lock.Release)
	if err = stop.Explain(ctx, r.produce(ctx, sink, lock)); err != nil {
		recordFailure(ctx, r.cleanUp, lock, r.summary.failedRecord(r.fingerprint(), err))
	}
	return err
}

func (r *run) lock(ctx context.Context, sink storage.Sink) (storage.Lock, error) {
	lock, err := sink.Lock(ctx, r.job.Name)
	if !r.job.Wait || !errors.Is(err, fault.ErrBusy) {
		return lock, err
	}
	r.runner.Progress.Begin(r.job.Name, "waiting for another run")
	for errors.Is(err, fault.ErrBusy) {
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(lockPollInterval):
			lock, err = sink.Lock(ctx, r.job.Name)
		}
	}
	return lock, err
}

// fingerprint is empty until the inputs are read.
func (r *run) fingerprint() string {
	if r.work == nil {
		return ""
	}
	return r.work.Graph().Fingerprint
}
