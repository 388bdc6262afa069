package postgres_test

import (
	"net/url"
	"os"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

func runFile(t *testing.T, address, path string) {
	t.Helper()
	sql, err := os.ReadFile(path)
	check(t, err)
	testpostgres.Exec(t, address, string(sql))
}

func TestExampleGrantsSuffice(t *testing.T) {
	t.Parallel()
	// The example names its roles, so it needs a server of its own.
	admin := testpostgres.NewCluster(t).Admin()
	as := func(role string) string {
		address, err := url.Parse(admin)
		check(t, err)
		address.User = url.UserPassword(role, "secret")
		return address.String()
	}
	testpostgres.Exec(t, admin, `
		REVOKE ALL ON SCHEMA public FROM PUBLIC; REVOKE TEMPORARY ON DATABASE postgres FROM PUBLIC;
		CREATE TABLE follows AS SELECT 1 AS a, 2 AS b; CREATE TABLE referrals (); CREATE TABLE payments ();
		CREATE TABLE accounts (id int PRIMARY KEY, balance int, ring int); INSERT INTO accounts VALUES (1, 100);
		CREATE ROLE ann LOGIN PASSWORD 'secret'`)
	_, err := openStore(t, as("ann")).Lock(t.Context(), "hops")
	refused(t, err, fault.ErrInput, "GRANT USAGE, CREATE ON SCHEMA graphdist TO ann")

	runFile(t, admin, "../../examples/grants.sql")
	testpostgres.Exec(t, admin, "ALTER ROLE graphdist_job PASSWORD 'secret'; GRANT analysts TO ann")
	expectList(t, openSource(t, as("graphdist_job")), "follows", "1 2")
	job, analyst := openStore(t, as("graphdist_job")), openStore(t, as("ann"))
	for _, layout := range layouts {
		expect(t, as("ann"), uniform(layout, 2, 2).publish(t, job).Query, "1|2|2")
	}
	expect(t, as("ann"), loads(2).publish(t, job).Query, "1|2|2.5|10|{1,2}")
	writing("accounts.ring", "", rings(3)).publish(t, job)
	expect(t, admin, "TABLE accounts", "1|100|3")

	expectLookup(t, analyst, conformance.Lookup("hops"), "1|2|2", "2|1|2")
	if runs, err := analyst.Runs(t.Context(), "", 10); len(runs) != 5 {
		t.Errorf("the analyst sees %d runs of 5 (%v)", len(runs), err)
	}
	refused(t, analyst.Drop(t.Context(), "hops"), fault.ErrInput, "permission denied")
	check(t, job.Drop(t.Context(), "hops"))
}

func TestNewerSchemaIsRefused(t *testing.T) {
	address := testpostgres.Database(t)
	store, ctx := openStore(t, address), t.Context()
	rings(3).publish(t, store)
	testpostgres.Exec(t, address, "INSERT INTO graphdist._migrations (version_id, is_applied) VALUES (99, true)")

	for _, err := range conformance.TryEveryCall(ctx, store, rings(3).Result) {
		refused(t, err, fault.ErrInput, "version 99", "upgrade graphdist")
	}
}

// The fixture is a dump, so this also shows that results survive a restore.
func TestFirstStoredFormatOpens(t *testing.T) {
	address := testpostgres.Database(t)
	runFile(t, address, "testdata/format1.sql")
	store := openStore(t, address)
	if from, _, err := store.Migrate(t.Context()); from != 1 {
		t.Fatalf("the fixture has version %d (%v)", from, err)
	}
	for name, want := range map[string]lines{
		"listed": {"1|2|2", "1|3|2"}, "public.packed": {"1|2|4", "1|3|4"}, "labelled": {"1|2|6", "1|3|6"},
		"loads": {"1|2|2.5|10|[1 2]", "1|2|7|30|[1 2]"}, "ring": {"1|3|3"},
	} {
		expectLookup(t, store, conformance.Lookup(name, "1"), want...)
		if current, err := currentRun(t, store, name); current == nil || current.Status != storage.Done {
			t.Errorf("%s has the current run %v (%v)", name, current, err)
		}
		uniform(storage.PackedLayout, 2, 8).named(name).publish(t, store)
	}
	expect(t, address, orphanTables)
}
