package sqlite_test

import (
	"os"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/connectors/sqlite"
	"github.com/graphdist/graphdist/internal/storage"
)

// The fixture is the sqlite3 shell's dump of these samples, as format 1 stored them.
var firstFormatKinds = []string{"packed_mixed", "labels_directed", "labels_bounded", "pairs_paths", "cycles", "capacity"}

func TestFirstFormatOpensThroughTheMigrations(t *testing.T) {
	s := newFixture(t)
	dump, err := os.ReadFile("testdata/format1.sql")
	s.must(err)
	s.shell(string(dump))
	store := s.store()
	if from, to, err := store.Migrate(t.Context()); err != nil || from != 1 || to != storage.MigrationsIn("sqlite").Latest() {
		t.Fatalf("migrated from %d to %d, with the error %v", from, to, err)
	}
	for _, kind := range firstFormatKinds {
		s.expectWhole(sample(kind, kind))
		lock, err := store.Lock(t.Context(), kind)
		s.must(err)
		if run, err := lock.Current(t.Context()); err != nil || run == nil || run.Status != storage.Done {
			t.Errorf("%s has the run %v and the error %v", kind, run, err)
		}
		s.must(lock.Release())
		s.publish(sample(kind, "packed_8"))
		s.expectWhole(sample(kind, "packed_8"))
		s.must(store.Drop(t.Context(), kind))
	}
	s.expectShell(countResultTables, "0")
}

func TestMigrationsReachTheLatestVersion(t *testing.T) {
	s := newFixture(t)
	if from, _, err := s.store().Migrate(t.Context()); err != nil || from != 0 {
		t.Fatalf("migrated from %d, with the error %v", from, err)
	}
	if version, err := sqlite.ReadVersion(t.Context(), s.connect()); err != nil || version != storage.MigrationsIn("sqlite").Latest() {
		t.Errorf("reached version %d, with the error %v", version, err)
	}
}

func TestNewerFormatIsRefused(t *testing.T) {
	s := newFixture(t)
	hops := sample("hops", "packed_1")
	s.publish(hops)
	s.shell("INSERT INTO graphdist_migrations (version_id, is_applied) VALUES (99, 1)")
	for _, err := range conformance.TryEveryCall(t.Context(), s.store(), hops.Result) {
		s.expectRefusal(err, "format 99", "upgrade graphdist")
	}
}
