package sqlite

import (
	"context"
	"database/sql"
	"errors"

	codes "modernc.org/sqlite/lib"

	"github.com/graphdist/graphdist/internal/storage"
)

type claim struct {
	*store
	name string
	lock lock
}

func (s *store) Lock(ctx context.Context, name string) (storage.Lock, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	if _, _, err := s.Migrate(ctx); err != nil {
		return nil, err
	}
	held, err := s.file.tryLock(name)
	if err != nil {
		return nil, err
	}
	err = transact(ctx, s.db, func(tx *sql.Tx) error {
		if err := failDeadRuns(ctx, tx, name); err != nil {
			return err
		}
		return dropUnpublished(ctx, tx, name)
	})
	if err != nil {
		return nil, errors.Join(s.file.explain(err), held.release())
	}
	return &claim{store: s, name: name, lock: held}, nil
}

func (c *claim) Current(ctx context.Context) (*storage.Run, error) {
	published, err := findPublished(ctx, c.db, c.name)
	if err != nil || published == nil || !published.hasView {
		return nil, c.file.explain(err)
	}
	if _, err := columnsOf(ctx, c.db, quoteName(c.name)); code(err) == codes.SQLITE_ERROR {
		return nil, nil // The user has dropped a table under the view.
	} else if err != nil {
		return nil, c.file.explain(err)
	}
	runs, err := selectRuns(ctx, c.db, "WHERE id = ?", published.runID)
	if err != nil || len(runs) == 0 {
		return nil, c.file.explain(err)
	}
	return &runs[0], nil
}

func (c *claim) Record(ctx context.Context, run storage.Run) error {
	return c.file.explain(transact(ctx, c.db, func(tx *sql.Tx) error { return recordRun(ctx, tx, run) }))
}

func (c *claim) Release() error { return c.lock.release() }
