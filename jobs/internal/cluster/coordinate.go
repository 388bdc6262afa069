package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
)

// workerTimeout is how long the coordinator leaves an open job to the workers, and
// how long one may be silent before the coordinator works in its place.
const workerTimeout = 6 * pollInterval

// Coordinate opens the job to the workers and waits until every shard is done,
// telling progress of each change. While no worker is at it, it runs shards itself.
func (j *Job) Coordinate(ctx context.Context, rescueAfter time.Duration, execute Executor, progress func([]Shard) error) ([]Shard, error) {
	if err := j.enqueue(ctx, rescueAfter); err != nil {
		return nil, pgclient.Classify(ctx, err)
	}
	ctx, cancel := context.WithCancel(ctx)
	local := &localWorker{job: j, execute: execute}
	defer local.wait()
	defer cancel()
	// A fault here shows in the next look, or else leaves the rescue to River.
	defer every(ctx, minRescueAfter/4, func(ctx context.Context) { _ = j.requeueStalled(ctx) })()
	var done []Shard
	for opened, reported := time.Now(), -1; ; {
		status, err := j.pollStatus(ctx)
		if err == nil && status.done != reported {
			if done, err = j.Done(ctx); err == nil {
				reported, err = len(done), progress(done)
			}
		}
		if err != nil || len(done) == j.Shards {
			return done, err
		}
		if err := local.setRunning(ctx, !status.hasWorker && time.Since(opened) > workerTimeout); err != nil {
			return done, err
		}
		if err := sleep(ctx, pollInterval/2); err != nil {
			return done, err
		}
	}
}

// jobStatus is how a job is getting on.
type jobStatus struct {
	done int
	// hasWorker is set if a live worker is at it.
	hasWorker bool
}

// pollStatus fails if the job cannot be finished.
func (j *Job) pollStatus(ctx context.Context) (status jobStatus, err error) {
	var ours bool
	var reason string
	err = j.cluster.pool.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM graphdist_cluster.jobs WHERE id = $1 AND coordinator = $3),
			EXISTS (SELECT FROM graphdist_cluster.workers WHERE job = $1 AND seen > now() - $4::interval),
			(SELECT count(*) FROM graphdist_cluster.shards WHERE job = $1), (`+finalFailureSQL+`)`,
		j.ID, j.queue(), j.cluster.name, workerTimeout).Scan(&ours, &status.hasWorker, &status.done, &reason)
	switch {
	case err != nil:
		return status, pgclient.Classify(ctx, err)
	case !ours:
		return status, fault.Busy(j.Name)
	case reason != "":
		return status, errors.New(reason)
	}
	return status, nil
}

// localWorker is the coordinator as a worker.
type localWorker struct {
	job     *Job
	execute Executor
	// ended is nil while it does not work, and leave once it has been told to stop.
	drain chan struct{}
	ended chan error
}

func (w *localWorker) setRunning(ctx context.Context, shouldRun bool) error {
	select {
	case err := <-w.ended:
		if w.ended = nil; err != nil {
			return pgclient.Classify(ctx, err)
		}
	default:
	}
	switch {
	case shouldRun && w.ended == nil:
		drain, ended := make(chan struct{}), make(chan error, 1)
		w.drain, w.ended = drain, ended
		go func() { ended <- w.job.work(ctx, w.execute, drain) }()
	case !shouldRun && w.drain != nil:
		close(w.drain)
		w.drain = nil
	}
	return nil
}

func (w *localWorker) wait() {
	if w.ended != nil {
		<-w.ended //nolint:errcheck // the job has its outcome by now
	}
}
