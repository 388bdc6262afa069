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

// A cancelled run spends at most cancelledDiscardTimeout on removing its tables. DROP
// TABLE cannot be interrupted, so it does not start on more than cancelledDiscardBytes.
// The next run removes whatever is left.
const (
	cancelledDiscardTimeout = 500 * time.Millisecond
	cancelledDiscardBytes   = 128 << 20
)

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
	if _, err := l.checkPublishable(ctx, result); err != nil {
		return nil, l.file.explain(err)
	}
	s := &stage{resultLock: l, result: result, loader: newLoader(ctx, l.store), example: example.NewFinder(result), runCtx: ctx}
	if err := s.createTables(ctx); err != nil {
		_ = s.Discard() // The next run removes what this cannot.
		return nil, l.file.explainWrite(err)
	}
	return s, nil
}

func (s *stage) createTables(ctx context.Context) error {
	err := transact(ctx, s.db, func(tx *sql.Tx) (err error) {
		if s.tables, err = register(ctx, tx, s.result); err != nil {
			return err
		}
		return s.holdSpare(ctx, tx)
	})
	if err != nil {
		return err
	}
	if s.layout, err = newLayout(layoutBase{result: s.result, tables: s.tables, loader: s.loader}); err != nil {
		return err
	}
	return s.loader.transactMeasured(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, s.layout.schema())
		return err
	})
}

// holdSpare sets some pages aside, ahead of the result's, for the run's last record and
// the view. A page added after the result's would keep [trimFreeTail] from giving those back.
func (s *stage) holdSpare(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS "+s.tables.name(spareTable)+" AS SELECT zeroblob(32768) AS space")
	return err
}

func (s *stage) releaseSpare(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx, "DROP TABLE IF EXISTS "+s.tables.name(spareTable))
	return err
}

func (s *stage) Write(ctx context.Context, batch storage.Batch) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := s.layout.write(ctx, batch); err != nil {
		return s.file.explainWrite(err)
	}
	s.example.Search(batch)
	return nil
}

func (s *stage) Publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	if err := s.complete(ctx); err != nil {
		return s.file.explainWrite(err)
	}
	if err := transact(ctx, s.db, func(tx *sql.Tx) error { return s.switchOver(ctx, tx, describe) }); err != nil {
		return s.file.explainWrite(err)
	}
	s.ended = true
	s.loader.stop()
	// The result is published, whatever happens now. If dropping the old tables fails,
	// the next run drops them.
	_ = transact(ctx, s.db, func(tx *sql.Tx) error {
		if err := dropUnpublishedTables(ctx, tx, s.name); err != nil {
			return err
		}
		return forgetUnpublished(ctx, tx, s.name)
	})
	// Checkpoint now. The checkpoint that Close would do blocks new readers while it
	// runs.
	_ = s.checkpoint(ctx)
	return nil
}

func (s *stage) complete(ctx context.Context) error {
	if err := s.layout.complete(ctx); err != nil {
		return err
	}
	if err := s.loader.flush(ctx); err != nil || s.layout.indexes() == "" {
		return err
	}
	return s.loader.transactMeasured(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, s.layout.indexes())
		return err
	})
}

func (s *stage) switchOver(ctx context.Context, tx *sql.Tx, describe func(storage.Receipt) storage.Run) error {
	if err := s.releaseSpare(ctx, tx); err != nil {
		return err
	}
	definition, notes, err := s.replaceView(ctx, tx)
	if err != nil {
		return err
	}
	receipt := storage.Receipt{
		Bytes: s.loader.usage.bytes,
		Where: fmt.Sprintf("%s in %s", s.result.Name, s.file),
		Query: exampleQuery(ctx, tx, s.result, s.example.Nodes),
		Notes: append(notes, s.result.NearestAdvice()...),
	}
	if s.result.WriteColumn != "" {
		if err := writeUserColumns(ctx, tx, s.result, &receipt); err != nil {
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

// replaceView drops the old view and creates the new one. The user's own views on it keep
// working, because SQLite refers to the result by its name. Other dependents are created again.
func (s *stage) replaceView(ctx context.Context, tx *sql.Tx) (definition string, notes []string, err error) {
	old, err := findPublished(ctx, tx, s.name)
	if err != nil {
		return "", nil, err
	}
	if err := checkReplaceable(ctx, tx, s.name, old); err != nil {
		return "", nil, err
	}
	var dependents []dependent
	if old != nil {
		if dependents, err = old.detach(ctx, tx); err != nil {
			return "", nil, err
		}
		if err := old.retire(ctx, tx); err != nil {
			return "", nil, err
		}
	}
	definition = fmt.Sprintf("CREATE VIEW %s (%s) AS\n%s", quoteName(s.name), columnList(s.result.Columns), s.layout.viewQuery())
	if _, err = tx.ExecContext(ctx, definition); err == nil && old != nil {
		notes, err = attach(ctx, tx, dependents, old.tables, s.tables)
	}
	return definition, notes, err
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
	var err error
	cancelled := s.runCtx.Err() != nil
	if cancelled {
		err = transact(ctx, s.db, func(tx *sql.Tx) error { return s.releaseSpare(ctx, tx) })
	}
	if !cancelled || s.loader.usage.bytes <= cancelledDiscardBytes {
		// Give back what the file grew by. More would mean moving the published result.
		err = s.reclaim(ctx, removal{names: []string{s.name}, pages: s.loader.usage.filePages})
	}
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return s.file.explainWrite(err)
}
