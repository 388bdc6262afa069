package cluster

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/klauspost/compress/s2"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
)

// Executor computes a shard and returns its report. It passes to stage each batch that
// the coordinator is to publish. Two attempts at one shard may overlap.
type Executor func(ctx context.Context, shard int, stage func(batch []byte) error) (report []byte, err error)

// ErrPermanent marks a shard's failure as one that a retry cannot fix.
var ErrPermanent = errors.New("not worth retrying")

// attempt runs a shard, unless that is done already, and records the outcome. Only the
// first attempt to finish counts. No transaction stays open meanwhile, so a worker
// that stalls blocks nobody.
func (j *Job) attempt(ctx context.Context, number int, execute Executor) error {
	pool, id, batches := j.cluster.pool, newID(), 0
	var done bool
	err := pool.QueryRow(ctx, "SELECT EXISTS (SELECT FROM graphdist_cluster.shards WHERE job = $1 AND number = $2)", j.ID, number).Scan(&done)
	if err != nil || done {
		return err
	}
	j.cluster.logger.Info("shard begun", "name", j.Name, "shard", number)
	report, err := execute(ctx, number, func(batch []byte) error {
		_, err := pool.Exec(ctx, "INSERT INTO graphdist_cluster.batches VALUES ($1, $2, $3, $4)", j.ID, id, batches, s2.Encode(nil, batch))
		batches++
		return err
	})
	if err != nil {
		return err
	}
	inserted, err := pool.Exec(ctx, `
		INSERT INTO graphdist_cluster.shards (job, number, attempt, batches, worker, report)
		VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING`, j.ID, number, id, batches, j.cluster.name, report)
	if err == nil {
		j.cluster.logger.Info("shard done", "name", j.Name, "shard", number, "first", inserted.RowsAffected() == 1)
	}
	return err
}

// Staged returns one of the batches that a finished shard has staged.
func (j *Job) Staged(ctx context.Context, shard Shard, batch int) ([]byte, error) {
	var compressed []byte
	err := j.cluster.pool.QueryRow(ctx,
		"SELECT data FROM graphdist_cluster.batches WHERE job = $1 AND attempt = $2 AND number = $3", j.ID, shard.attempt, batch).Scan(&compressed)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return nil, fault.Transient(fmt.Errorf("shard %d was removed from the cluster while it was being published", shard.Number))
	case err != nil:
		return nil, pgclient.Classify(ctx, err)
	}
	return s2.Decode(nil, compressed)
}
