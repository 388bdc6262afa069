package postgres

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

func (s *store) Runs(ctx context.Context, given string, limit int) ([]storage.Run, error) {
	if given != "" {
		name, err := parseResultName(given)
		if err != nil {
			return nil, err
		}
		given = name.String()
	}
	if setUp, err := isSetUp(ctx, s.pool); err != nil || !setUp {
		return nil, pgclient.Classify(ctx, err)
	}
	runs, err := selectRuns(ctx, s.pool, "WHERE $1 IN ('', name) ORDER BY started DESC, id LIMIT nullif($2::bigint, 0)", given, limit)
	return runs, pgclient.Classify(ctx, err)
}

func (l *resultLock) Current(ctx context.Context) (*storage.Run, error) {
	if v, err := findView(ctx, l.store.pool, l.name, true); err != nil || !v.ours {
		return nil, pgclient.Classify(ctx, err)
	}
	runs, err := selectRuns(ctx, l.store.pool, "WHERE id = (SELECT run_id FROM graphdist._results WHERE name = $1)", l.name.String())
	if len(runs) == 0 {
		return nil, pgclient.Classify(ctx, err)
	}
	return &runs[0], nil
}

// Record does not check the lock, because a run that has lost it may still record how
// it ended.
func (l *resultLock) Record(ctx context.Context, run storage.Run) error {
	return pgclient.Classify(ctx, transact(ctx, l.store.pool, func(tx pgx.Tx) error { return record(ctx, tx, l.name, run) }))
}

func record(ctx context.Context, db querier, name resultName, run storage.Run) error {
	var finished *time.Time
	if !run.Finished.IsZero() {
		finished = &run.Finished
	}
	_, err := db.Exec(ctx, `
		INSERT INTO graphdist.runs AS r (id, name, job, status, started, finished, fingerprint, error, summary)
		VALUES ($1, $2, $3, $4, $5, $6, $7, nullif($8, ''), nullif($9, '')::json)
		ON CONFLICT (id) DO UPDATE SET (job, status, started, finished, fingerprint, error, summary) =
			(excluded.job, excluded.status, excluded.started, excluded.finished, excluded.fingerprint, excluded.error, excluded.summary)`,
		run.ID, name.String(), run.Job, string(run.Status), run.Started, finished,
		run.Fingerprint, toStorable(run.Error), string(run.Summary))
	return err
}

func failDeadRuns(ctx context.Context, db querier, name resultName) error {
	_, err := db.Exec(ctx, `
		UPDATE graphdist.runs SET status = $2, finished = now(), error = 'the run stopped without recording its end'
		WHERE name = $1 AND status IN ($3, $4)`,
		name.String(), string(storage.Failed), string(storage.Running), string(storage.Publishing))
	return err
}

// selectRuns reads times as JSON, whose form does not depend on the role's DateStyle.
func selectRuns(ctx context.Context, db querier, clauses string, args ...any) ([]storage.Run, error) {
	rows, _ := db.Query(ctx, `
		SELECT id::text, name, job, status, to_json(started), coalesce(to_json(finished), 'null'),
			fingerprint, coalesce(error, ''), summary::text
		FROM graphdist.runs `+clauses, args...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (run storage.Run, err error) {
		err = row.Scan(&run.ID, &run.Name, &run.Job, &run.Status, &run.Started, &run.Finished,
			&run.Fingerprint, &run.Error, (*[]byte)(&run.Summary))
		run.Started, run.Finished = run.Started.UTC(), run.Finished.UTC()
		return run, err
	})
}
