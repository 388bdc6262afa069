package jobs

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"io"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/cluster"
	"github.com/graphdist/graphdist/internal/connectors"
)

// stagedBatch is a batch on its way through the cluster. One member is set.
type stagedBatch struct {
	Rows   *connectors.Rows
	Matrix *connectors.Matrix
	Labels *connectors.Labels
}

type batchEncoder func([]byte) error

func (stage batchEncoder) Write(_ context.Context, batch connectors.Batch) error {
	var staged stagedBatch
	staged.Rows, _ = batch.(*connectors.Rows)
	staged.Matrix, _ = batch.(*connectors.Matrix)
	staged.Labels, _ = batch.(*connectors.Labels)
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(staged); err != nil {
		return err
	}
	return stage(encoded.Bytes())
}

func decodeBatch(encoded []byte) (connectors.Batch, error) {
	var staged stagedBatch
	switch err := gob.NewDecoder(bytes.NewReader(encoded)).Decode(&staged); {
	case staged.Matrix != nil:
		return staged.Matrix, err
	case staged.Labels != nil:
		return staged.Labels, err
	default:
		return staged.Rows, err
	}
}

// stagedShard returns the next batch of a shard, or [io.EOF].
type stagedShard func(context.Context) (connectors.Batch, error)

// publishStaged writes the destination from the batches that the shards have left in the cluster.
func (c *coordinator) publishStaged(ctx context.Context, shards []cluster.Shard) error {
	c.Progress.Begin(c.job.Name, "writing the shards")
	stage, err := c.claim.Stage(ctx, c.describeChoice(c.chosen))
	if err != nil {
		return err
	}
	defer c.tidy("discarding the unpublished result", stage.Discard)
	staged := make([]stagedShard, len(shards))
	for i, shard := range shards {
		staged[i] = c.openStaged(shard)
	}
	stop := timed(&c.summary.Seconds.Write)
	if c.job.Kind == config.Pairs && len(shards) > 1 {
		err = mergePairs(ctx, c.asked, staged, stage)
	} else {
		err = concatenate(ctx, staged, stage)
	}
	if stop(); err != nil {
		return err
	}
	return c.switchTo(ctx, stage)
}

func (c *coordinator) openStaged(shard cluster.Shard) stagedShard {
	next := 0
	return func(ctx context.Context) (connectors.Batch, error) {
		if next == shard.Batches {
			return nil, io.EOF
		}
		encoded, err := c.posted.Staged(ctx, shard, next)
		if err != nil {
			return nil, err
		}
		next++
		c.Progress.Advance(1 / float64(shard.Batches*c.posted.Shards))
		return decodeBatch(encoded)
	}
}

func concatenate(ctx context.Context, shards []stagedShard, to batchWriter) error {
	for len(shards) > 0 {
		batch, err := shards[0](ctx)
		switch {
		case errors.Is(err, io.EOF):
			shards, err = shards[1:], nil
		case err == nil:
			err = to.Write(ctx, batch)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
