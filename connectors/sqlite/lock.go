package sqlite

import (
	"context"
	"database/sql"
	"errors"

	codes "modernc.org/sqlite/lib"

	"github.com/graphdist/graphdist/internal/storage"
)

// resultLock is the lock on a result's name, which is held as a lock file.
type resultLock struct {
	*store
	name     string
	lockFile fileLock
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
	return &resultLock{store: s, name: name, lockFile: held}, nil
}

func (l *resultLock) Current(ctx context.Context) (*storage.Run, error) {
	published, err := findPublished(ctx, l.db, l.name)
	if err != nil || published == nil || !published.hasView {
		return nil, l.file.explain(err)
	}
	if _, err := columnsOf(ctx, l.db, quoteName(l.name)); code(err) == codes.SQLITE_ERROR {
		return nil, nil // The user has dropped a table under the view.
	} else if err != nil {
		return nil, l.file.explain(err)
	}
	runs, err := selectRuns(ctx, l.db, "WHERE id = ?", published.runID)
	if err != nil || len(runs) == 0 {
		return nil, l.file.explain(err)
	}
	return &runs[0], nil
}

func (l *resultLock) Record(ctx context.Context, run storage.Run) error {
	return l.file.explain(transact(ctx, l.db, func(tx *sql.Tx) error { return recordRun(ctx, tx, run) }))
}

func (l *resultLock) Release() error { return l.lockFile.release() }
