package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

type store struct {
	file    file
	db      *sql.DB
	buffers buffers
}

// openStore opens a file for results. A missing file is created by the first call of
// Lock or Migrate.
func openStore(_ context.Context, location storage.Location) (storage.Store, error) {
	f, memory := file(location.Address), buffersWithin(location.MaxMemory)
	db, err := f.open("rwc", "synchronous(FULL)", memory.cachePragma(), "journal_size_limit(67108864)")
	if err != nil {
		return nil, err
	}
	return &store{file: f, db: db, buffers: memory}, nil
}

func (s *store) Close() error { return s.file.explain(s.db.Close()) }

// checkPublishable checks, without writing, that a result could be published.
func (s *store) checkPublishable(ctx context.Context, result storage.Result) error {
	if err := checkName(result.Name); err != nil {
		return err
	}
	if _, err := os.Stat(string(s.file)); errors.Is(err, fs.ErrNotExist) && result.WriteColumn == "" {
		if _, err := os.Stat(filepath.Dir(string(s.file))); err != nil {
			return fault.Input("cannot create %q; make its directory first: %w", s.file, err)
		}
		return nil
	}
	published, err := s.published(ctx, result.Name)
	if err != nil {
		return err
	}
	if err := checkReplaceable(ctx, s.db, result.Name, published); err != nil {
		return err
	}
	if result.WriteColumn != "" {
		_, err = findUserColumn(ctx, s.db, result)
	}
	return err
}

// isSetUp reports whether the file, which must exist, has graphdist's tables.
func (s *store) isSetUp(ctx context.Context) (bool, error) {
	if err := s.file.mustExist(); err != nil {
		return false, err
	}
	version, err := readVersion(ctx, s.db)
	return version > 0, err
}

// published returns the entry of the result under a name, or nil.
func (s *store) published(ctx context.Context, name string) (*registryEntry, error) {
	if ok, err := s.isSetUp(ctx); !ok {
		return nil, err
	}
	return findPublished(ctx, s.db, name)
}

func (s *store) Migrate(ctx context.Context) (from, to int64, err error) {
	held, err := s.file.waitForLock(ctx, setUpLock)
	if err != nil {
		return 0, 0, err
	}
	defer func() { err = errors.Join(s.file.explain(err), held.release()) }()
	if from, err = readVersion(ctx, s.db); err != nil {
		return 0, 0, err
	}
	if err := s.useWAL(ctx); err != nil {
		return 0, 0, err
	}
	if from < migrations.Latest() {
		err = migrate(ctx, s.db)
	}
	return from, migrations.Latest(), err
}

// useWAL switches to WAL mode, in which readers can go on while a result is written.
// An empty file also gets large pages, and incremental vacuum so that it can shrink.
func (s *store) useWAL(ctx context.Context) error {
	var pages int64
	if err := s.db.QueryRowContext(ctx, "PRAGMA page_count").Scan(&pages); err != nil {
		return err
	}
	script := "PRAGMA journal_mode = WAL"
	if pages == 0 {
		script = "PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL; " + script
	}
	_, err := s.db.ExecContext(ctx, script)
	return err
}

func (s *store) Drop(ctx context.Context, name string) (err error) {
	if ok, err := s.isSetUp(ctx); err != nil {
		return s.file.explain(err)
	} else if !ok {
		return s.noResult(name)
	}
	held, err := s.Lock(ctx, name)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(s.file.explain(err), held.Release()) }()
	return transact(ctx, s.db, func(tx *sql.Tx) error {
		published, err := findPublished(ctx, tx, name)
		if err != nil {
			return err
		}
		if published == nil {
			return s.noResult(name)
		}
		if err := published.retire(ctx, tx); err != nil {
			return err
		}
		if err := dropUnpublished(ctx, tx, name); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, "PRAGMA incremental_vacuum")
		return err
	})
}

func (s *store) noResult(name string) error {
	return fault.Input("%q holds no result named %q; `graphdist runs` lists the names", s.file, name)
}
