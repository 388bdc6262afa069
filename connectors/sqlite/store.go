package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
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
	// The store runs checkpoints itself, because SQLite would hide one that fills the disk.
	db, err := f.open("rwc", "synchronous(FULL)", memory.cachePragma(), "journal_size_limit(67108864)", "wal_autocheckpoint(0)")
	if err != nil {
		return nil, err
	}
	return &store{file: f, db: db, buffers: memory}, nil
}

func (s *store) Close() error { return s.file.explain(s.db.Close()) }

// checkPublishable checks, without writing, that a result could be published. It returns the
// one that is, if any.
func (s *store) checkPublishable(ctx context.Context, result storage.Result) (*registryEntry, error) {
	if err := checkName(result.Name); err != nil {
		return nil, err
	}
	if _, err := os.Stat(string(s.file)); errors.Is(err, fs.ErrNotExist) && result.WriteColumn == "" {
		if _, err := os.Stat(filepath.Dir(string(s.file))); err != nil {
			return nil, fault.Input("cannot create %q; make its directory first: %w", s.file, err)
		}
		return nil, nil
	}
	published, err := s.published(ctx, result.Name)
	if err != nil {
		return nil, err
	}
	if err := checkReplaceable(ctx, s.db, result.Name, published); err != nil {
		return nil, err
	}
	if result.WriteColumn != "" {
		_, err = findUserTables(ctx, s.db, result)
	}
	return published, err
}

// isSetUp reports whether the file, which must exist, has graphdist's tables.
func (s *store) isSetUp(ctx context.Context) (bool, error) {
	if err := s.file.mustExist(); err != nil {
		return false, err
	}
	version, err := readVersion(ctx, s.db)
	return version > 0 && err == nil, err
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
	from, err = s.setUp(ctx)
	return from, migrations.Latest(), errors.Join(s.file.explainWrite(err), held.release())
}

// newPageSize is the size of a page in a file that graphdist creates.
const newPageSize = 16384

// isNew reports whether a file is empty, or was left halfway through [store.setUp].
func (p pageCounts) isNew() bool {
	return p.total == 0 || p.total == 1 && p.pageSize == newPageSize && p.autoVacuum == incrementalVacuum
}

// setUp brings the file to the latest format, and returns its version before. A new file
// gets large pages, incremental vacuum so that it can shrink, and WAL mode so that readers
// need not wait. Any other file keeps its settings. The caller holds the set-up lock.
func (s *store) setUp(ctx context.Context) (from int64, err error) {
	var pages pageCounts
	err = s.read(ctx, func(s *store) (err error) {
		if from, err = readVersion(ctx, s.db); err == nil {
			pages, err = countPages(ctx, s.db)
		}
		return err
	})
	if err != nil || from == migrations.Latest() {
		return from, err
	}
	if pages.isNew() {
		script := fmt.Sprintf("PRAGMA page_size = %d; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL", newPageSize)
		if _, err := s.db.ExecContext(ctx, script); err != nil {
			return from, err
		}
	}
	return from, migrate(ctx, s.db)
}

func (s *store) Drop(ctx context.Context, name string) error {
	var isSetUp, found bool
	err := s.read(ctx, func(s *store) (err error) {
		isSetUp, err = s.isSetUp(ctx)
		return err
	})
	if err != nil {
		return s.file.explain(err)
	} else if !isSetUp {
		return s.noResult(name)
	}
	held, err := s.lock(ctx, name, removal{pages: allPages, retire: func(tx *sql.Tx) error {
		published, err := findPublished(ctx, tx, name)
		if err != nil || published == nil {
			return err
		}
		found = true
		return published.retire(ctx, tx)
	}})
	if err != nil {
		return err
	}
	if !found {
		err = s.noResult(name)
	}
	return errors.Join(err, held.release())
}

func (s *store) noResult(name string) error {
	return fault.Input("%q holds no result named %q; `graphdist runs` lists the names", s.file, name)
}
