package postgres_test

import (
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

func TestNamesAreKeptAsTyped(t *testing.T) {
	address := testpostgres.Database(t)
	store := openStore(t, address)
	testpostgres.Exec(t, address, `CREATE SCHEMA "Order"`)
	longest := strings.Repeat("n", 63)
	for name, where := range map[string]string{
		longest: "graphdist." + longest, "results": "graphdist.results", "Hops": `graphdist."Hops"`,
		"Order.select": `"Order"."select"`, "public.runs": "public.runs", `a"; -- $1 %s \'`: `graphdist."a""; -- $1 %s \'"`,
	} {
		loads(3).named(name).publish(t, store)
		receipt := loads(2).named(name).publish(t, store)
		if want := "SELECT * FROM " + where + "(1, 2, 2.5);"; receipt.Query != want {
			t.Errorf("the query for %s is %s; want %s", name, receipt.Query, want)
		}
		expect(t, address, receipt.Query, "1|2|2.5|10|{1,2}")
		expectLookup(t, store, conformance.Lookup(name, "1"), "1|2|2.5|10|[1 2]", "1|2|7|30|[1 2]")
		check(t, store.Drop(t.Context(), name))
	}
	expect(t, address, orphanTables)
}

func TestUnusableNamesAreRefusedBeforeAnyWrite(t *testing.T) {
	address := testpostgres.Database(t)
	store := openStore(t, address)
	for name, phrase := range map[string]string{
		strings.Repeat("é", 32): "63 bytes", "runs": "record of runs", "a.b.c": "schema.name", ".a": "schema.name",
		"nowhere.hops": "no schema", "pg_catalog.hops": "permission denied",
	} {
		_, err := store.Layouts(t.Context(), rings(3).named(name).Result)
		refused(t, err, fault.ErrInput, phrase)
	}
	expect(t, address, "SELECT to_regnamespace('graphdist')", "")
}

func TestUsersRelationsAreNeverReplacedOrDropped(t *testing.T) {
	address := testpostgres.Database(t)
	store := openStore(t, address)
	rings(3).publish(t, store)
	testpostgres.Exec(t, address, `
		CREATE TABLE public.theirs AS SELECT 'kept';
		DROP VIEW graphdist.ring; CREATE VIEW graphdist.ring AS TABLE public.theirs`)
	for _, name := range []string{"public.theirs", "ring", "_results"} {
		_, err := rings(4).named(name).tryPublish(t.Context(), store)
		refused(t, err, fault.ErrInput, "did not create")
		refused(t, store.Query(t.Context(), conformance.Lookup(name), &lines{}), fault.ErrInput, "no result")
	}
	refused(t, store.Drop(t.Context(), "public.theirs"), fault.ErrInput, "no result")
	check(t, store.Drop(t.Context(), "ring"))
	expect(t, address, "TABLE graphdist.ring", "kept")
	expect(t, address, orphanTables)
}

func TestRenamedResultKeepsItsRows(t *testing.T) {
	address := testpostgres.Database(t)
	store := openStore(t, address)
	rings(3).publish(t, store)
	testpostgres.Exec(t, address, "ALTER VIEW graphdist.ring RENAME TO last_year")
	if current, err := currentRun(t, store, "ring"); current != nil || err != nil {
		t.Errorf("with no view, the current run is %v (%v)", current, err)
	}
	rings(4).publish(t, store)
	expect(t, address, "SELECT l.length, r.length FROM graphdist.last_year l, graphdist.ring r", "3|4")
}

func TestResultDoesNotHideTheUsersTableOfItsName(t *testing.T) {
	address := testpostgres.Database(t)
	testpostgres.Exec(t, address, `
		CREATE TABLE ring (id int PRIMARY KEY, hops int); INSERT INTO ring VALUES (1);
		ALTER ROLE current_user SET search_path = graphdist, public`)
	store := openStore(t, address)
	writing("ring.hops", "", rings(3)).publish(t, store)
	writing("ring.hops", "", rings(4)).publish(t, store)
	source := openSource(t, address)
	expectList(t, source, "ring", "1 4")
	expectList(t, source, "TABLE ring", "1 4")
}
