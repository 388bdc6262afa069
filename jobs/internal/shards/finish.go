package shards

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/cluster"
	"github.com/graphdist/graphdist/jobs/internal/compute"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/progress"
)

// finish waits for all shards, and publishes them as one result.
func (c *Coordinator) finish(ctx context.Context) error {
	c.Progress.Begin(c.Name, "computing with "+c.Plan.Method)
	stopClock := progress.Time(&c.Seconds.Compute)
	shards, err := c.posted.Coordinate(ctx, c.RescueAfter, c.executor.execute, func(done []cluster.Shard) error { return c.report(ctx, done) })
	stopClock()
	if err != nil {
		return err
	}
	stats, err := mergeReports(c.Plan, shards)
	if err != nil {
		return err
	}
	if c.assembler == nil {
		return c.publishStaged(ctx, shards, stats)
	}
	c.OnComputed(stats)
	stage, err := c.assembler.Assemble(ctx, c.Plan.Describe(c.Name), c.posted.ID, len(shards))
	if err != nil {
		return err
	}
	return c.Publish(ctx, stage)
}

func (c *Coordinator) report(ctx context.Context, done []cluster.Shard) error {
	c.Progress.Advance(float64(len(done)-c.status.Done) / float64(c.status.Total))
	c.status.Done, c.status.By = len(done), map[string]int{}
	for _, shard := range done {
		c.status.By[shard.Worker]++
	}
	return c.OnStatus(ctx, c.status)
}

// mergeReports returns the statistics of the whole result, and checks what no
// shard can check alone.
func mergeReports(plan *planner.Plan, shards []cluster.Shard) (kind.Stats, error) {
	parts := make([]kind.Stats, len(shards))
	for i, shard := range shards {
		if err := json.Unmarshal(shard.Report, &parts[i]); err != nil {
			return kind.Stats{}, err
		}
	}
	merge := kind.Merge[int64]
	if plan.Work.Graph().Real {
		merge = kind.Merge[float64]
	}
	whole, err := merge(parts)
	switch certain := plan.Strategy.Rows; {
	case err != nil || whole.Rows == nil:
	case plan.Layout == storage.RowsLayout && *whole.Rows > plan.MaxItems:
		err = compute.TooLarge(plan.Choice)
	case certain != nil && *whole.Rows != *certain:
		err = fmt.Errorf("%w: the shards have %d of %d rows", check.ErrBrokenPromise, *whole.Rows, *certain)
	}
	return whole, err
}

// publishStaged writes the destination from the batches that the shards have left in the cluster.
func (c *Coordinator) publishStaged(ctx context.Context, shards []cluster.Shard, stats kind.Stats) error {
	c.Progress.Begin(c.Name, "writing the shards")
	stage, err := c.Lock.Stage(ctx, c.Plan.Describe(c.Name))
	if err != nil {
		return err
	}
	defer c.CleanUp.Do("discarding the unpublished result", stage.Discard)
	readers := make([]kind.BatchReader, len(shards))
	for i, shard := range shards {
		readers[i] = stagedReader(c.posted, shard, c.Progress.Advance)
	}
	stopClock := progress.Time(&c.Seconds.Write)
	switch overlapping, overlaps := c.Plan.Work.Workload.(kind.Overlapping); {
	case len(shards) == 1:
		err = kind.Concatenate(ctx, readers, stage)
	case overlaps:
		err = overlapping.JoinDistinct(ctx, readers, stage, &stats)
	default:
		err = c.Plan.Work.Join(ctx, readers, stage)
	}
	if stopClock(); err != nil {
		return err
	}
	c.OnComputed(stats)
	return c.Publish(ctx, stage)
}
