package neo4j_test

import (
	"os"
	"testing"
	"time"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

func TestFirstFormatStillOpens(t *testing.T) {
	s := newFixture(t)
	fixture, err := os.ReadFile("testdata/format-1.cypher")
	must(t, err)
	s.Rows(string(fixture))
	// A copy of the data alone lacks the constraint that locks depend on.
	s.Rows("DROP CONSTRAINT graphdist_lock IF EXISTS")
	store := s.store("")
	if from, _, err := store.Migrate(t.Context()); from != 1 || err != nil {
		t.Fatalf("migrated from %d, with the error %v", from, err)
	}

	lock, err := store.Lock(t.Context(), "ring")
	must(t, err)
	_, err = store.Lock(t.Context(), "ring")
	expectError(t, err, fault.ErrBusy)
	run, err := lock.Current(t.Context())
	must(t, err)
	if run.Fingerprint != "three stops" || run.Finished.Sub(run.Started) != 2*time.Second || string(run.Summary) != `{"rows": 3}` {
		t.Errorf("wrong run: %+v", run)
	}
	must(t, lock.Release())

	for name, rows := range map[string][][]any{
		"ring":  {row(1, 2, 2, row(1, 2)), row(2, 2, 2, row(2, 1)), row(3, nil, nil, nil)},
		"hops":  {row(1, 2, 1), row(1, 3, 200), row(2, 1, 1), row(2, 3, 199)},
		"hubs":  {row(1, 2, 1.5), row(2, 1, 1.5), row(2, 3, 4.0)},
		"trips": {row(1, 3, 200, 198, "ok"), row(3, 1, nil, nil, "unreachable")},
		"loads": {row(1, 2, 5.0, 1)},
		"girth": {row(2, 2, row(1, 2))},
	} {
		s.expectResult(store, conformance.Sample{Result: storage.Result{Name: name}, Rows: rows})
		must(t, store.Drop(t.Context(), name))
	}
	s.expect("MATCH (n:!GraphdistRun&!GraphdistFormat) RETURN DISTINCT keys(n), COUNT { (n)--() }", row(row("code"), 0))
}

func TestNewerFormatIsRefused(t *testing.T) {
	s := newFixture(t)
	s.Rows("CREATE (:GraphdistFormat {version: 1}), (:GraphdistFormat {version: 99})")
	for _, err := range conformance.TryEveryCall(t.Context(), s.store(""), sample("ring", "girth").Result) {
		expectError(t, err, fault.ErrInput, "format 99", "upgrade graphdist")
	}
}

func TestAskingChangesNothing(t *testing.T) {
	s := newFixture(t)
	store := s.store("")
	_, err := store.Layouts(t.Context(), sample("ring", "girth").Result)
	must(t, err)
	_, err = store.Runs(t.Context(), "", 1)
	must(t, err)
	expectError(t, store.Drop(t.Context(), "ring"), fault.ErrInput, `no result named "ring"`)
	s.expect("MATCH (n) RETURN count(n)", row(0))
}
