package cluster

// All that this package asks of River.

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/graphdist/graphdist/internal/pgclient"
)

const (
	// minRescueAfter is the shortest silence after which a worker may count as dead.
	minRescueAfter = 2 * time.Second
	// pollInterval is how often a process shows that it lives, and looks at its job.
	pollInterval = 250 * time.Millisecond
	// maxAttempts counts rescues as well as failures.
	maxAttempts = 8
	// shutdownGrace is how long River gets to hand a shard back.
	shutdownGrace = time.Second
)

// shardArgs is all that a row of the queue holds.
type shardArgs struct {
	Shard       int           `json:"shard"`
	RescueAfter time.Duration `json:"rescue_after"`
}

func (shardArgs) Kind() string { return "graphdist_shard" }

// shardWorker works the shards of one job.
type shardWorker struct {
	river.WorkerDefaults[shardArgs]
	work func(row *river.Job[shardArgs]) error
}

// Timeout tells River's rescuer when to step in. It counts from the time of the
// attempt, which [Job.shardHeartbeat] keeps renewing, so a shard may take any time.
func (*shardWorker) Timeout(row *river.Job[shardArgs]) time.Duration { return row.Args.RescueAfter }

func (*shardWorker) NextRetry(row *river.Job[shardArgs]) time.Time {
	return time.Now().Add(time.Duration(row.Attempt) * time.Second)
}

// Work leaves River's context aside, which would end at that timeout.
func (w *shardWorker) Work(_ context.Context, row *river.Job[shardArgs]) error { return w.work(row) }

// work takes shards, one at a time, until ctx ends. Once leave is closed it
// finishes the shard at hand and takes no other.
func (j *Job) work(ctx context.Context, execute Executor, drain <-chan struct{}) error {
	workers := river.NewWorkers()
	river.AddWorker(workers, &shardWorker{work: func(row *river.Job[shardArgs]) error {
		defer every(ctx, row.Args.RescueAfter/4, func(ctx context.Context) { j.shardHeartbeat(ctx, row) })()
		err := j.attempt(ctx, row.Args.Shard, execute)
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return river.JobSnooze(0) // for another worker, and not as a failure
		case errors.Is(err, ErrPermanent):
			return river.JobCancel(err)
		}
		j.cluster.logger.Warn("shard failed", "name", j.Name, "shard", row.Args.Shard, "error", err.Error())
		return err
	}})
	client, err := j.cluster.newClient(&river.Config{
		ID: j.cluster.name, Workers: workers, Queues: map[string]river.QueueConfig{j.queue(): {MaxWorkers: 1}},
		JobTimeout: minRescueAfter, RescueStuckJobsAfter: minRescueAfter,
		// Polling works through a pooler, where listening does not.
		PollOnly: true, FetchCooldown: river.FetchCooldownMin, FetchPollInterval: pollInterval,
	})
	if err != nil {
		return err
	}
	if err := client.Start(context.WithoutCancel(ctx)); err != nil {
		return err
	}
	select {
	case <-ctx.Done():
	case <-drain:
	}
	grace, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(shutdownGrace, cancel) })()
	// If River cannot hand a shard back in time, its rescuer will.
	_ = client.Stop(grace)
	return nil
}

func (c *Cluster) newClient(config *river.Config) (*river.Client[pgx.Tx], error) {
	config.Schema, config.Logger = pgclient.ClusterSchema.Name, discardLogger()
	return river.NewClient(riverpgxv5.New(c.pool), config)
}

// shardHeartbeat is the heartbeat that River's jobs lack. A missed one at worst has a
// shard done twice.
func (j *Job) shardHeartbeat(ctx context.Context, row *river.Job[shardArgs]) {
	_, _ = j.cluster.pool.Exec(ctx,
		"UPDATE graphdist_cluster.river_job SET attempted_at = now() WHERE id = $1 AND attempt = $2 AND state = 'running'", row.ID, row.Attempt)
}

// requeueStalled hands the shards of silent workers back to River. Its own rescuer
// does the same, and is there when no coordinator is, but looks only every 30
// seconds, and may have to wait out a dead leader's term. The last attempt is
// left to it, since it then gives the shard up.
func (j *Job) requeueStalled(ctx context.Context) error {
	rows, _ := j.cluster.pool.Query(ctx, `
		UPDATE graphdist_cluster.river_job SET state = 'available'
		WHERE queue = $1 AND state = 'running' AND attempt < max_attempts
			AND attempted_at < now() - (args->>'rescue_after')::bigint / 1000 * interval '1 microsecond'
		RETURNING (args->>'shard')::integer, attempted_by[cardinality(attempted_by)]`, j.queue())
	var shard int
	var worker string
	_, err := pgx.ForEachRow(rows, []any{&shard, &worker}, func() error {
		j.cluster.logger.Warn("shard taken from a silent worker", "name", j.Name, "shard", shard, "worker", worker)
		return nil
	})
	return err
}

// enqueue opens the job, and queues each shard that is neither done nor in a
// worker's hands. What an earlier coordinator had in its own is queued again.
func (j *Job) enqueue(ctx context.Context, rescueAfter time.Duration) error {
	client, err := j.cluster.newClient(&river.Config{})
	if err != nil {
		return err
	}
	return pgx.BeginFunc(ctx, j.cluster.pool, func(tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `
			DELETE FROM graphdist_cluster.river_job r USING graphdist_cluster.jobs j
			WHERE j.id = $1 AND r.queue = $2
				AND (r.state <> 'running' OR j.coordinator IS NULL OR j.coordinator = r.attempted_by[cardinality(r.attempted_by)])`, j.ID, j.queue())
		if err != nil {
			return err
		}
		rows, _ := tx.Query(ctx, `
			WITH opened AS (UPDATE graphdist_cluster.jobs SET coordinator = $3 WHERE id = $1 RETURNING shards)
			SELECT generate_series(0, shards - 1) FROM opened
			EXCEPT SELECT number FROM graphdist_cluster.shards WHERE job = $1
			EXCEPT SELECT (args->>'shard')::integer FROM graphdist_cluster.river_job WHERE queue = $2
			ORDER BY 1`, j.ID, j.queue(), j.cluster.name)
		missing, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (river.InsertManyParams, error) {
			args := shardArgs{RescueAfter: rescueAfter}
			err := row.Scan(&args.Shard)
			return river.InsertManyParams{Args: args, InsertOpts: &river.InsertOpts{Queue: j.queue(), MaxAttempts: maxAttempts}}, err
		})
		if err == nil && len(missing) > 0 {
			_, err = client.InsertManyTx(ctx, tx, missing)
		}
		return err
	})
}

// finalFailureSQL is SQL for the last error of a shard that River will not retry, or "".
// Its parameters are the job and its queue.
const finalFailureSQL = `
	SELECT coalesce(min(format('shard %s failed %s times, last on %s: %s',
		args->>'shard', attempt, attempted_by[cardinality(attempted_by)], errors[cardinality(errors)]->>'error')), '')
	FROM graphdist_cluster.river_job
	WHERE queue = $2 AND state IN ('cancelled', 'discarded')
		AND (args->>'shard')::integer NOT IN (SELECT number FROM graphdist_cluster.shards WHERE job = $1)`
