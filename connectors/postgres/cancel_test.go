package postgres_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// otherClientsQueries selects the queries of the current database's other clients.
const otherClientsQueries = `SELECT query FROM pg_stat_activity
	WHERE datname = current_database() AND pid <> pg_backend_pid() AND backend_type = 'client backend' AND state <> 'idle'`

func TestCancellingLeavesNoQueryRunning(t *testing.T) { directAndPooled(t, expectCancellable) }

func expectCancellable(t *testing.T, direct, route string) {
	t.Helper()
	// Each phase is cancelled once the server is seen to be in it, and would otherwise never end.
	cancelDuring := func(phase string, work func(context.Context) error) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		done := make(chan error, 1)
		go func() { done <- work(ctx) }()
		testpostgres.Await(t, direct, "SELECT EXISTS ("+otherClientsQueries+" AND "+phase+")")
		cancel()
		refused(t, <-done, context.Canceled)
		testpostgres.Await(t, direct, "SELECT NOT EXISTS ("+otherClientsQueries+")")
	}
	cancelDuring("wait_event = 'PgSleep'", func(ctx context.Context) error {
		source, err := postgres.OpenSource(ctx, storage.Location{Address: route})
		if err != nil {
			return err
		}
		return errors.Join(scan(ctx, source, "SELECT pg_sleep(3600)", &collector{}), source.Close())
	})

	store := openStore(t, route)
	cancelDuring("query LIKE 'COPY %'", func(ctx context.Context) error {
		endless := uniform(storage.RowsLayout, 300, 2)
		endless.batches = slices.Repeat(endless.batches, 1e6)
		return <-publishInBackground(ctx, endless, store)
	})

	testpostgres.Exec(t, direct, `
			CREATE TABLE accounts (id int PRIMARY KEY, ring int); INSERT INTO accounts VALUES (1);
			CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(3600); END';
			CREATE TRIGGER nap AFTER UPDATE ON accounts EXECUTE FUNCTION nap()`)
	cancelDuring("wait_event = 'PgSleep'", func(ctx context.Context) error {
		result := rings(3)
		result.WriteColumn = "accounts.ring"
		return <-publishInBackground(ctx, result, store)
	})
	expect(t, direct, orphanTables)
}

func TestPgBouncerSurvivesCancellations(t *testing.T) {
	t.Parallel()
	pooled := testpostgres.Bouncer(t, testpostgres.Database(t))
	var runs errgroup.Group
	for i := range 8 {
		source := openSource(t, pooled)
		// Some statements end just as their cancel request arrives.
		query := fmt.Sprintf("SELECT repeat('x', 20000) UNION ALL SELECT repeat('x', 20000) UNION ALL SELECT pg_sleep(%g)::text", pgclient.CancelDelay.Seconds()+0.002*float64(i-3))
		runs.Go(func() error {
			for range 5 {
				if err := scan(t.Context(), source, query, &collector{refuse: io.EOF}); !errors.Is(err, io.EOF) {
					return fmt.Errorf("want the receiver's error: %w", err)
				}
			}
			return nil
		})
	}
	check(t, runs.Wait())
	expect(t, pooled, "SELECT 1", "1")
}
