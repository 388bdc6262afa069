package shards

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/cluster"
	"github.com/graphdist/graphdist/jobs/internal/compute"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// executor computes the shards of one job, in the coordinator or in a worker.
type executor struct {
	name   string
	plan   *planner.Plan
	bounds []int64
	shared *algo.Shared
	// parts is set if shards go straight to the destination, as parts of the build.
	parts   storage.PartSink
	build   string
	cleanUp *stop.CleanUp
}

// execute is a [cluster.Executor]. Its report is the shard's [kind.Stats].
func (e *executor) execute(ctx context.Context, number int, stage func([]byte) error) ([]byte, error) {
	stats, err := e.write(ctx, number, stage)
	switch {
	case errors.Is(err, check.ErrBrokenPromise):
		return nil, fmt.Errorf("%w (%w)", err, cluster.ErrPermanent)
	case err != nil:
		return nil, err
	}
	return json.Marshal(stats)
}

func (e *executor) write(ctx context.Context, number int, stage func([]byte) error) (kind.Stats, error) {
	if e.parts == nil {
		return e.compute(ctx, number, batchEncoder(stage))
	}
	part, err := e.parts.StagePart(ctx, e.plan.Describe(e.name),
		storage.Part{Build: e.build, Number: number, First: int32(e.bounds[number]), End: int32(max(e.bounds[number+1], 1))})
	if err != nil {
		return kind.Stats{}, err
	}
	defer e.cleanUp.Do("discarding the shard", part.Discard)
	stats, err := e.compute(ctx, number, part)
	if err != nil {
		return stats, err
	}
	return stats, part.Commit(ctx)
}

func (e *executor) compute(ctx context.Context, number int, to kind.BatchWriter) (kind.Stats, error) {
	task := compute.Task{Plan: e.plan}
	if len(e.bounds) > 2 {
		task.Shard = &algo.Shard{First: e.bounds[number], End: e.bounds[number+1], Shared: e.shared}
	}
	stats, _, err := task.Run(ctx, to)
	return stats, err
}
