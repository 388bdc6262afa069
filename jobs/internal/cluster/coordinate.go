package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
)

// joinTime is how long the coordinator leaves an open job to the workers, and
// how long one may be silent before the coordinator works in its place.
const joinTime = 6 * pulse

// Coordinate opens the job to the workers and waits until every shard is done,
// telling progress of each change. While no worker is at it, it runs shards itself.
func (j *Job) Coordinate(ctx context.Context, rescueAfter time.Duration, execute Executor, progress func([]Shard) error) ([]Shard, error) {
	if err := j.enqueue(ctx, rescueAfter); err != nil {
		return nil, pgclient.Classify(ctx, err)
	}
	ctx, cancel := context.WithCancel(ctx)
	self := &standIn{job: j, execute: execute}
	defer self.wait()
	defer cancel()
	// A fault here shows in the next look, or else leaves the rescue to River.
	defer every(ctx, leastRescue/4, func(ctx context.Context) { _ = j.hurryRescue(ctx) })()
	var done []Shard
	for opened, told := time.Now(), -1; ; {
		now, err := j.look(ctx)
		if err == nil && now.done != told {
			if done, err = j.Done(ctx); err == nil {
				told, err = len(done), progress(done)
			}
		}
		if err != nil || len(done) == j.Shards {
			return done, err
		}
		if err := self.want(ctx, !now.attended && time.Since(opened) > joinTime); err != nil {
			return done, err
		}
		if err := sleep(ctx, pulse/2); err != nil {
			return done, err
		}
	}
}

// standing is how a job is getting on.
type standing struct {
	done int
	// attended is set if a live worker is at it.
	attended bool
}

// look fails if the job cannot be finished.
func (j *Job) look(ctx context.Context) (now standing, err error) {
	var ours bool
	var reason string
	err = j.cluster.pool.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM graphdist_cluster.jobs WHERE id = $1 AND coordinator = $3),
			EXISTS (SELECT FROM graphdist_cluster.workers WHERE job = $1 AND seen > now() - $4::interval),
			(SELECT count(*) FROM graphdist_cluster.shards WHERE job = $1), (`+givenUp+`)`,
		j.ID, j.queue(), j.cluster.name, joinTime).Scan(&ours, &now.attended, &now.done, &reason)
	switch {
	case err != nil:
		return now, pgclient.Classify(ctx, err)
	case !ours:
		return now, fault.Busy(j.Name)
	case reason != "":
		return now, errors.New(reason)
	}
	return now, nil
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
			return pgclient.Classify(ctx, err)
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
