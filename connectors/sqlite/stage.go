package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/graphdist/graphdist/connectors/internal/example"
	"github.com/graphdist/graphdist/internal/storage"
)

// cancelledDiscardTimeout is how long a cancelled run spends on removing its tables.
// The next run to lock the name removes whatever is left.
const cancelledDiscardTimeout = 500 * time.Millisecond

type stage struct {
	*resultLock
	result  storage.Result
	tables  tableSet
	layout  layout
	loader  *loader
	example *example.Finder
	// runCtx is the context of the run that is building the result.
	runCtx context.Context
	// ended is set once the result is published or discarded.
	ended bool
}

func (l *resultLock) Stage(ctx context.Context, result storage.Result) (storage.Stage, error) {
	if err := l.checkPublishable(ctx, result); err != nil {
		return nil, l.file.explain(err)
	}
	s := &stage{resultLock: l, result: result, loader: newLoader(ctx, l.db, l.buffers), example: example.NewFinder(result), runCtx: ctx}
	err := s.loader.transactMeasured(ctx, func(tx *sql.Tx) (err error) {
		if s.tables, err = register(ctx, tx, result); err != nil {
			return err
		}
		if s.layout, err = newLayout(layoutBase{result: result, tables: s.tables, loader: s.loader}); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, s.layout.schema())
		return err
	})
	if err != nil {
		s.loader.stop()
		return nil, l.file.explain(err)
	}
	return s, nil
}

func (s *stage) Write(ctx context.Context, batch storage.Batch) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := s.layout.write(ctx, batch); err != nil {
		return s.file.explain(err)
	}
	s.example.Search(batch)
	return nil
}

func (s *stage) Publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	if err := s.complete(ctx); err != nil {
		return s.file.explain(err)
	}
	if err := transact(ctx, s.db, func(tx *sql.Tx) error { return s.switchOver(ctx, tx, describe) }); err != nil {
		return s.file.explain(err)
	}
	s.ended = true
	s.loader.stop()
	// The result is published, whatever happens now. If dropping the old tables fails,
	// the next run drops them.
	_ = transact(ctx, s.db, func(tx *sql.Tx) error { return dropUnpublished(ctx, tx, s.name) })
	// Checkpoint now. The checkpoint that Close would do blocks new readers while it
	// runs.
	_, _ = s.db.ExecContext(ctx, "PRAGMA wal_checkpoint(PASSIVE)")
	return nil
}

func (s *stage) complete(ctx context.Context) error {
	if err := s.loader.flush(ctx); err != nil || s.layout.indexes() == "" {
		return err
	}
	return s.loader.transactMeasured(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, s.layout.indexes())
		return err
	})
}

func (s *stage) switchOver(ctx context.Context, tx *sql.Tx, describe func(storage.Receipt) storage.Run) error {
	definition, err := s.replaceView(ctx, tx)
	if err != nil {
		return err
	}
	receipt := storage.Receipt{
		Bytes: s.loader.usage.bytes,
		Where: fmt.Sprintf("%s in %s", s.result.Name, s.file),
		Query: exampleQuery(ctx, tx, s.result, s.example.Nodes),
	}
	if s.result.WriteColumn != "" {
		if err := writeUserColumn(ctx, tx, s.result, &receipt); err != nil {
			return err
		}
	}
	run := describe(receipt)
	_, err = tx.ExecContext(ctx, `UPDATE graphdist_results SET definition = ?, run_id = ? WHERE id = ?`, definition, run.ID, s.tables)
	if err != nil {
		return err
	}
	return recordRun(ctx, tx, run)
}

// replaceView drops the old view and creates the new one. The user's own views keep
// working, because SQLite refers to the result by its name.
func (s *stage) replaceView(ctx context.Context, tx *sql.Tx) (definition string, err error) {
	old, err := findPublished(ctx, tx, s.name)
	if err != nil {
		return "", err
	}
	if err := checkReplaceable(ctx, tx, s.name, old); err != nil {
		return "", err
	}
	if old != nil {
		if err := old.retire(ctx, tx); err != nil {
			return "", err
		}
	}
	definition = fmt.Sprintf("CREATE VIEW %s (%s) AS\n%s", quoteName(s.name), columnList(s.result.Columns), s.layout.viewQuery())
	_, err = tx.ExecContext(ctx, definition)
	return definition, err
}

func (s *stage) Discard() error {
	if s.ended {
		return nil
	}
	s.ended = true
	s.loader.stop()
	ctx, cancel := context.WithCancel(context.WithoutCancel(s.runCtx))
	defer cancel()
	defer context.AfterFunc(s.runCtx, func() { time.AfterFunc(cancelledDiscardTimeout, cancel) })()
	err := transact(ctx, s.db, func(tx *sql.Tx) error {
		if err := dropUnpublished(ctx, tx, s.name); err != nil || s.loader.usage.filePages <= 0 {
			return err
		}
		// The disk may be full, so give back what the file grew by.
		_, err := tx.ExecContext(ctx, fmt.Sprintf("PRAGMA incremental_vacuum(%d)", s.loader.usage.filePages))
		return err
	})
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return s.file.explain(err)
}
