package postgres

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
)

func (s *store) Drop(ctx context.Context, given string) error {
	return pgclient.Classify(ctx, s.drop(ctx, given))
}

func (s *store) drop(ctx context.Context, given string) error {
	name, err := parseResultName(given)
	if err != nil {
		return err
	}
	setUp, err := isSetUp(ctx, s.pool)
	if err != nil {
		return err
	}
	if !setUp {
		return noResult(name)
	}
	l, err := s.lock(ctx, given)
	if err != nil {
		return err
	}
	defer rollbackAndClose(l.conn)

	err = retryOnLockTimeout(ctx, name, func(setTimeout string) error {
		return l.transactFenced(ctx, s.pool, func(tx pgx.Tx) error {
			if err := execute(ctx, tx, setTimeout); err != nil {
				return err
			}
			return unpublish(ctx, tx, name)
		})
	})
	if err == nil {
		err = retryOnLockTimeout(ctx, name, func(setTimeout string) error { return l.dropRetired(ctx, s.pool, setTimeout) })
	}
	if reason, blocked := dependents(err); blocked {
		return fault.Input("cannot drop all of %q: %s; drop those first", name, reason)
	}
	return err
}

// unpublish retires a result's tables, and drops its view unless a user has
// dropped or replaced that already.
func unpublish(ctx context.Context, db querier, name resultName) error {
	v, err := findView(ctx, db, name, true)
	if err != nil {
		return err
	}
	tables, err := retire(ctx, db, name)
	switch {
	case err != nil:
		return err
	case tables == 0:
		return noResult(name)
	case v.ours:
		return v.drop(ctx, db)
	}
	return nil
}

// retire removes a result from the registry, and marks its tables for dropping. It
// returns the number of those tables.
func retire(ctx context.Context, db querier, name resultName) (int64, error) {
	done, err := db.Exec(ctx, `
		WITH gone AS (DELETE FROM graphdist._results WHERE name = $1), unexpected AS (DELETE FROM graphdist._builds WHERE result = $1)
		UPDATE graphdist._tables SET retired = true WHERE result = $1`, name.String())
	return done.RowsAffected(), err
}

// dropRetired drops the tables that the result's view no longer reads. This is
// separate from the switch to a new result, so that a backup which has the old tables
// locked does not delay the switch.
func (l *resultLock) dropRetired(ctx context.Context, db database, setTimeout string) error {
	tables, err := selectAll[string](ctx, db, "SELECT name FROM graphdist._tables WHERE result = $1 AND retired", l.name.String())
	if err != nil {
		return err
	}
	var failures []error
	for _, table := range tables {
		failures = append(failures, l.transactFenced(ctx, db, func(tx pgx.Tx) error {
			return execute(ctx, tx, setTimeout,
				"DROP TABLE IF EXISTS "+quote(ownSchema, table),
				"DELETE FROM graphdist._tables WHERE name = "+literal(table))
		}))
	}
	return errors.Join(failures...)
}
