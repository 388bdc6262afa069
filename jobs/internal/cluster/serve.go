package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
)

// Loader makes a job's executor from its snapshot. Calling release frees what the
// executor holds.
type Loader func(ctx context.Context, jobID string, snapshot io.Reader) (execute Executor, release func(), err error)

// Serve works on the cluster's open jobs, oldest first, until ctx ends. It keeps
// retrying while the database is unreachable. It refuses jobs of another version, and
// jobs that it cannot load.
func (c *Cluster) Serve(ctx context.Context, version string, load Loader) {
	const retryDelay = time.Second
	refused := map[string]bool{}
	for pause := time.Duration(0); sleep(ctx, pause) == nil; {
		pause = pollInterval
		open, err := c.selectJobs(ctx, "WHERE "+isOpenSQL+" ORDER BY created")
		for _, j := range open {
			if refused[j.ID] {
				continue
			}
			if err = j.serve(ctx, version, load); err != nil && ctx.Err() == nil && !errors.Is(err, fault.ErrTransient) {
				c.logger.Error("refusing the job", "name", j.Name, "error", err.Error())
				refused[j.ID], err = true, nil
			}
			break
		}
		if err != nil && ctx.Err() == nil {
			c.logger.Warn("retrying", "error", err.Error())
			pause = retryDelay
		}
	}
}

// serve works on a job for as long as it is open.
func (j *Job) serve(ctx context.Context, version string, load Loader) error {
	if j.Version != version {
		return fmt.Errorf("its coordinator runs graphdist %s, and this worker %s; run the same version on both", j.Version, version)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	heartbeat := func(ctx context.Context) {
		if err := j.workerHeartbeat(ctx); errors.Is(err, errClosed) {
			cancel(err)
		}
	}
	heartbeat(ctx)
	defer every(ctx, pollInterval, heartbeat)()

	var execute Executor
	release := func() {}
	err := j.readSnapshot(ctx, func(snapshot io.Reader) error {
		loaded, free, err := load(ctx, j.ID, snapshot)
		if err == nil {
			execute, release = loaded, free
		}
		return err
	})
	defer release()
	if err == nil {
		j.cluster.logger.Info("joined the job", "name", j.Name, "shards", j.Shards)
		err = pgclient.Classify(ctx, j.work(ctx, execute, nil))
		j.cluster.logger.Info("left the job", "name", j.Name)
	}
	if errors.Is(err, errClosed) || errors.Is(context.Cause(ctx), errClosed) {
		return nil
	}
	return err
}

// workerHeartbeat tells the coordinator that this worker is alive. It returns
// errClosed if the job needs no more work.
func (j *Job) workerHeartbeat(ctx context.Context) error {
	upserted, err := j.cluster.pool.Exec(ctx, `
		INSERT INTO graphdist_cluster.workers SELECT id, $2, now() FROM graphdist_cluster.jobs WHERE id = $1 AND `+isOpenSQL+`
		ON CONFLICT (job, name) DO UPDATE SET seen = now()`, j.ID, j.cluster.name)
	if err == nil && upserted.RowsAffected() == 0 {
		return errClosed
	}
	return err
}
