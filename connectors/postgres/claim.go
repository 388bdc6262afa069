package postgres

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

// claim holds an advisory lock in an idle transaction. That pins it to one
// server connection behind a pooler, and frees it when the process dies. The
// transaction has no snapshot and no ID, so it does not hold vacuum back.
type claim struct {
	store *store
	name  resultName

	mutex  sync.Mutex
	holder *pgx.Conn
}

func (s *store) Lock(ctx context.Context, typed string) (storage.Lock, error) {
	c, err := s.claim(ctx, typed)
	if err != nil {
		return nil, pgclient.Classify(ctx, err)
	}
	return c, nil
}

func (s *store) claim(ctx context.Context, typed string) (*claim, error) {
	name, err := parseResultName(typed)
	if err != nil {
		return nil, err
	}
	// A login takes about as long as the check of the schema.
	var holder *pgx.Conn
	var login errgroup.Group
	login.Go(func() (err error) {
		holder, err = pgx.ConnectConfig(ctx, s.config)
		return err
	})
	_, _, err = s.Migrate(ctx)
	if failure := login.Wait(); failure != nil {
		return nil, cmp.Or(err, failure)
	}
	if err != nil {
		hangUp(holder)
		return nil, err
	}
	if err := begin(ctx, holder, "READ COMMITTED"); err != nil {
		return nil, err
	}
	c := &claim{store: s, name: name, holder: holder}
	if err := c.take(ctx); err != nil {
		hangUp(holder)
		return nil, err
	}
	return c, nil
}

// lockKey is SQL for the number of one of a name's advisory locks.
func (c *claim) lockKey(purpose string) string {
	return "hashtextextended(" + literal("graphdist "+purpose+" "+c.name.String()) + ", 0)"
}

func (c *claim) take(ctx context.Context) error {
	taken, err := selectOne[bool](ctx, c.holder, "SELECT pg_try_advisory_xact_lock("+c.lockKey("claim")+")")
	if err != nil {
		return err
	}
	if !taken {
		return fault.Busy(c.name.String())
	}
	// Confirming the claim also lets go of the snapshot of the query above.
	err = c.change(ctx, c.store.pool, func(tx pgx.Tx) error { return failDeadRuns(ctx, tx, c.name) })
	if err != nil {
		return err
	}
	// Tables that are still in use can wait for a later run.
	_ = c.dropRetired(ctx, c.store.pool, setLockTimeout(firstLockTimeout))
	return ctx.Err()
}

// fence fails unless the claim is still held. Once it has passed, a run that
// takes the name over waits for db's transaction to end.
func (c *claim) fence(ctx context.Context, db session) error {
	if err := execute(ctx, db, "SELECT pg_advisory_xact_lock("+c.lockKey("change")+")"); err != nil {
		return err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if err := execute(ctx, c.holder, "SELECT"); err != nil {
		return fault.Transient(fmt.Errorf("lost the claim on %q: %w", c.name, err))
	}
	return nil
}

// change runs a transaction that only the claim's holder may.
func (c *claim) change(ctx context.Context, db database, work func(pgx.Tx) error) error {
	return transact(ctx, db, func(tx pgx.Tx) error {
		if err := c.fence(ctx, tx); err != nil {
			return err
		}
		return work(tx)
	})
}

// dropRetired drops the tables that the result's view no longer reads. It is
// no part of the switch, so that a backup which holds them does not delay that.
func (c *claim) dropRetired(ctx context.Context, db database, setTimeout string) error {
	tables, err := selectAll[string](ctx, db, "SELECT name FROM graphdist._tables WHERE result = $1 AND retired", c.name.String())
	if err != nil {
		return err
	}
	var failures []error
	for _, table := range tables {
		failures = append(failures, c.change(ctx, db, func(tx pgx.Tx) error {
			return execute(ctx, tx, setTimeout,
				"DROP TABLE IF EXISTS "+quote(ownSchema, table),
				"DELETE FROM graphdist._tables WHERE name = "+literal(table))
		}))
	}
	return errors.Join(failures...)
}

func (c *claim) Release() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	hangUp(c.holder)
	return nil
}
