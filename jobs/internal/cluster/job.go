package cluster

import (
	"context"
	"errors"
	"io"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/pgclient"
)

// JobSpec describes a job to the cluster. It holds no credential.
type JobSpec struct {
	// Target identifies the result. Fingerprint is a hash of everything that
	// determines the shards, and is stored in the column "recipe".
	Target, Fingerprint string
	// Name is for logs. Version is that of the program, which workers must share.
	Name, Version string
	Shards        int
}

// Job is a job that is stored in the cluster's database.
type Job struct {
	ID string
	JobSpec
	cluster *Cluster
}

// Shard is a finished shard.
type Shard struct {
	Number int
	Worker string
	Report []byte
	// Batches is the number of batches that the shard has staged.
	Batches int

	attempt string
}

func (j *Job) queue() string { return "job_" + j.ID }

func (c *Cluster) selectJobs(ctx context.Context, clauses string, args ...any) ([]*Job, error) {
	rows, _ := c.pool.Query(ctx, "SELECT id, target, recipe, name, version, shards FROM graphdist_cluster.jobs "+clauses, args...)
	found, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (*Job, error) {
		j := &Job{cluster: c}
		return j, row.Scan(&j.ID, &j.Target, &j.Fingerprint, &j.Name, &j.Version, &j.Shards)
	})
	return found, pgclient.Classify(ctx, err)
}

// Find returns the job with the same target and fingerprint that an earlier
// coordinator left behind, or nil.
func (c *Cluster) Find(ctx context.Context, spec JobSpec) (*Job, error) {
	found, err := c.selectJobs(ctx, "WHERE target = $1 AND recipe = $2", spec.Target, spec.Fingerprint)
	if len(found) == 0 {
		return nil, err
	}
	return found[0], nil
}

// Create stores a job with its snapshot, in place of any other for the same target.
func (c *Cluster) Create(ctx context.Context, spec JobSpec, snapshot func(io.Writer) error) (*Job, error) {
	j := &Job{newID(), spec, c}
	err := pgx.BeginFunc(ctx, c.pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, removeJobsSQL, spec.Target); err != nil {
			return err
		}
		_, err := tx.Exec(ctx, "INSERT INTO graphdist_cluster.jobs VALUES ($1, $2, $3, $4, $5, $6, '')",
			j.ID, spec.Target, spec.Fingerprint, spec.Name, spec.Version, spec.Shards)
		if err != nil {
			return err
		}
		return j.storeSnapshot(ctx, tx, snapshot)
	})
	return j, pgclient.Classify(ctx, err)
}

const removeJobsSQL = `
	WITH gone AS (DELETE FROM graphdist_cluster.jobs WHERE target = $1 RETURNING id)
	DELETE FROM graphdist_cluster.river_job WHERE queue IN (SELECT 'job_' || id FROM gone)`

// Remove deletes all that the cluster holds for a target.
func (c *Cluster) Remove(ctx context.Context, target string) error {
	_, err := c.pool.Exec(ctx, removeJobsSQL, target)
	return pgclient.Classify(ctx, err)
}

// Stop makes the workers drop the job. Its finished shards stay, for a later
// coordinator to resume with.
func (j *Job) Stop(ctx context.Context) error {
	_, err := j.cluster.pool.Exec(ctx, "UPDATE graphdist_cluster.jobs SET coordinator = NULL WHERE id = $1", j.ID)
	return pgclient.Classify(ctx, err)
}

// Done returns the finished shards in order.
func (j *Job) Done(ctx context.Context) ([]Shard, error) {
	rows, _ := j.cluster.pool.Query(ctx,
		"SELECT number, worker, report, attempt, batches FROM graphdist_cluster.shards WHERE job = $1 ORDER BY number", j.ID)
	done, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (s Shard, err error) {
		err = row.Scan(&s.Number, &s.Worker, &s.Report, &s.attempt, &s.Batches)
		return s, err
	})
	return done, pgclient.Classify(ctx, err)
}

// errClosed ends the work on a job that needs no more.
var errClosed = errors.New("the job is finished or stopped")

// isOpenSQL is the condition that a row of the table jobs still needs workers.
const isOpenSQL = "coordinator IS NOT NULL AND shards > (SELECT count(*) FROM graphdist_cluster.shards WHERE job = jobs.id)"
