package shards

import (
	"bytes"
	"context"
	"encoding/gob"
	"io"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/cluster"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// stagedBatch is a batch on its way through the cluster. One member is set.
type stagedBatch struct {
	Rows   *storage.Rows
	Matrix *storage.Matrix
	Labels *storage.Labels
}

type batchEncoder func([]byte) error

func (stage batchEncoder) Write(_ context.Context, batch storage.Batch) error {
	var staged stagedBatch
	staged.Rows, _ = batch.(*storage.Rows)
	staged.Matrix, _ = batch.(*storage.Matrix)
	staged.Labels, _ = batch.(*storage.Labels)
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(staged); err != nil {
		return err
	}
	return stage(encoded.Bytes())
}

func decodeBatch(encoded []byte) (storage.Batch, error) {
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

// stagedReader reads the batches that a shard has left in the cluster. It tells
// advance of each, as a share of the job.
func stagedReader(job *cluster.Job, shard cluster.Shard, advance func(share float64)) kind.BatchReader {
	next := 0
	return func(ctx context.Context) (storage.Batch, error) {
		if next == shard.Batches {
			return nil, io.EOF
		}
		encoded, err := job.Staged(ctx, shard, next)
		if err != nil {
			return nil, err
		}
		next++
		advance(1 / float64(shard.Batches*job.Shards))
		return decodeBatch(encoded)
	}
}
