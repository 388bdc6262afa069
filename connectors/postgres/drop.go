package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
)

func (s *store) Drop(ctx context.Context, typed string) error {
	return pgclient.Classify(ctx, s.drop(ctx, typed))
}

func (s *store) drop(ctx context.Context, typed string) error {
	name, err := parseResultName(typed)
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
	c, err := s.claim(ctx, typed)
	if err != nil {
		return err
	}
	defer hangUp(c.holder)

	err = patiently(ctx, name, func(setTimeout string) error {
		return c.change(ctx, s.pool, func(tx pgx.Tx) error {
			if err := execute(ctx, tx, setTimeout); err != nil {
				return err
			}
			return unpublish(ctx, tx, name)
		})
	})
	if err == nil {
		err = patiently(ctx, name, func(setTimeout string) error { return c.dropRetired(ctx, s.pool, setTimeout) })
	}
	if reason, blocked := dependents(err); blocked {
		return fault.Input("cannot drop all of %q: %s; drop those first", name, reason)
	}
	return err
}

// unpublish retires a result's tables, and drops its view unless a user has
// dropped or replaced that already.
func unpublish(ctx context.Context, db session, name resultName) error {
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

// retire takes a result out of the registry, and returns how many tables it has.
func retire(ctx context.Context, db session, name resultName) (int64, error) {
	done, err := db.Exec(ctx, `
		WITH gone AS (DELETE FROM graphdist._results WHERE name = $1), unexpected AS (DELETE FROM graphdist._builds WHERE result = $1)
		UPDATE graphdist._tables SET retired = true WHERE result = $1`, name.String())
	return done.RowsAffected(), err
}
