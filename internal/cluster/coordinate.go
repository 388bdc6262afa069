package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/graphdist/graphdist/internal/connectors/postgres"
	"github.com/graphdist/graphdist/internal/fault"
)

// joinTime is how long the coordinator leaves an open job to the workers, and
// how long one may be silent before the coordinator works in its place.
const joinTime = 6 * pulse

// Coordinate opens the job to the workers and waits until every shard is done,
// telling progress of each change. While no worker is at it, it runs shards itself.
func (j *Job) Coordinate(ctx context.Context, rescueAfter time.Duration, execute Executor, progress func([]Shard) error) ([]Shard, error) {
	if err := j.enqueue(ctx, rescueAfter); err != nil {
		return nil, postgres.Classify(ctx, err)
	}
	ctx, cancel := context.WithCancel(ctx)
	self := &standIn{job: j, execute: execute}
	defer self.wait()
	defer cancel()
	for opened, told := time.Now(), -1; ; {
		done, err := j.Done(ctx)
		if err == nil && len(done) != told {
			told, err = len(done), progress(done)
		}
		if err != nil || len(done) == j.Shards {
			return done, err
		}
		attended, err := j.look(ctx)
		if err == nil {
			err = self.want(ctx, !attended && time.Since(opened) > joinTime)
		}
		if err == nil {
			err = sleep(ctx, pulse/2)
		}
		if err != nil {
			return done, err
		}
	}
}

// look reports whether a live worker is at the job, and fails if the job cannot be finished.
func (j *Job) look(ctx context.Context) (attended bool, err error) {
	var ours bool
	err = j.cluster.pool.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM graphdist_cluster.jobs WHERE id = $1 AND coordinator = $2),
			EXISTS (SELECT FROM graphdist_cluster.workers WHERE job = $1 AND seen > now() - $3::interval)`,
		j.ID, j.cluster.name, joinTime).Scan(&ours, &attended)
	var reason string
	if err == nil {
		reason, err = j.givenUp(ctx)
	}
	switch {
	case err != nil:
		return false, postgres.Classify(ctx, err)
	case !ours:
		return false, fault.Busy(j.Name)
	case reason != "":
		return false, errors.New(reason)
	}
	return attended, nil
}

// standIn is the coordinator as a worker.
type standIn struct {
	job     *Job
	execute Executor
	// ended is nil while it does not work, and leave once it has been told to stop.
	leave chan struct{}
	ended chan error
}

func (s *standIn) want(ctx context.Context, working bool) error {
	select {
	case err := <-s.ended:
		if s.ended = nil; err != nil {
			return postgres.Classify(ctx, err)
		}
	default:
	}
	switch {
	case working && s.ended == nil:
		leave, ended := make(chan struct{}), make(chan error, 1)
		s.leave, s.ended = leave, ended
		go func() { ended <- s.job.work(ctx, s.execute, leave) }()
	case !working && s.leave != nil:
		close(s.leave)
		s.leave = nil
	}
	return nil
}

func (s *standIn) wait() {
	if s.ended != nil {
		<-s.ended //nolint:errcheck // the job has its outcome by now
	}
}
