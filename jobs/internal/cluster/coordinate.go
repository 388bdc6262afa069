package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
)

// workerTimeout is how long the coordinator waits for workers to join a job, and how
// long a worker may go without a heartbeat. After that, the coordinator runs shards
// itself.
const workerTimeout = 6 * pollInterval

// Coordinate opens the job to the workers and waits until every shard is done. It
// calls progress whenever the number of finished shards changes. While the job has no
// live worker, it runs shards itself.
func (j *Job) Coordinate(ctx context.Context, rescueAfter time.Duration, execute Executor, progress func([]Shard) error) ([]Shard, error) {
	if err := j.enqueue(ctx, rescueAfter); err != nil {
		return nil, pgclient.Classify(ctx, err)
	}
	ctx, cancel := context.WithCancel(ctx)
	local := &localWorker{job: j, execute: execute}
	defer local.wait()
	defer cancel()
	// An error here is ignored. Either the next poll fails too, or River's own rescuer
	// requeues the shards later.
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

// jobStatus is a job's progress.
type jobStatus struct {
	done int
	// hasWorker is set if a worker on this job has sent a recent heartbeat.
	hasWorker bool
}

// pollStatus reads the job's progress. It fails if the job no longer belongs to this
// coordinator, or if a shard has failed for good.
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

// localWorker runs shards in the coordinator's own process.
type localWorker struct {
	job     *Job
	execute Executor
	// Closing drain tells the worker to stop after its current shard, and drain is nil
	// from then on. ended receives the worker's outcome, and is nil while it is not
	// running.
	drain chan struct{}
	ended chan error
}

// setRunning starts the worker or tells it to stop, without waiting. It returns the
// error of a worker that has failed since the last call.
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
