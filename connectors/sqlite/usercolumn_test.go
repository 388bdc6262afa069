package sqlite_test

import (
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
)

// rings has no cycle at 60, length 3 at 50 and 30, 4 at 40, and 0 at 20 and 10.
func rings(column, key string) conformance.Sample {
	s := sample("rings", "cycles")
	s.Result.WriteColumn, s.Result.NodeKey = column, key
	return s
}

func TestWriteColumnTouchesOnlyWhatChanges(t *testing.T) {
	for _, c := range []struct{ keyType, nodeKey string }{{"INTEGER PRIMARY KEY", ""}, {"TEXT", "ID"}, {"", "id"}} {
		s := newFixture(t)
		s.shell(`CREATE TABLE "My accounts" (id ` + c.keyType + `, ring INTEGER); CREATE TABLE touched (id);
			INSERT INTO "My accounts" VALUES (60, 5), (50, 3), (40, 9), (30, NULL), (20, 0), (7, 3), (8, NULL);
			CREATE TRIGGER watch AFTER UPDATE ON "My accounts" BEGIN INSERT INTO touched VALUES (new.id); END;`)
		for range 2 {
			if missing := s.publish(rings("my accounts.Ring", c.nodeKey)).MissingNodes; missing != 1 {
				t.Errorf("%d nodes are reported missing; want 1", missing)
			}
		}
		s.expectShell(`SELECT * FROM "My accounts" ORDER BY id + 0`, "7|\n8|\n20|0\n30|3\n40|4\n50|3\n60|")
		s.expectShell(`SELECT * FROM touched ORDER BY id + 0`, "7\n30\n40\n60")
	}
}

func TestWriteColumnIsCheckedBeforeTheRun(t *testing.T) {
	s := newFixture(t)
	s.shell("CREATE TABLE accounts (id INTEGER PRIMARY KEY, ring); CREATE TABLE loose (id, ring)")
	store := s.store()
	for _, c := range []struct{ column, key, word string }{
		{"ring", "", "table.column"},
		{"acounts.ring", "", `no table "acounts"`},
		{"accounts.rnig", "", "ALTER TABLE"},
		{"accounts.ring", "iban", "--node-key"},
		{"accounts.id", "", "overwrite the key"},
		{"loose.ring", "", "--node-key"},
	} {
		_, err := store.Layouts(t.Context(), rings(c.column, c.key).Result)
		s.expectRefusal(err, c.word)
	}
}

func TestRefusedColumnUndoesTheSwitch(t *testing.T) {
	for _, constraint := range []string{"NOT NULL", "UNIQUE ON CONFLICT REPLACE"} {
		s := newFixture(t)
		s.shell("CREATE TABLE accounts (id INTEGER PRIMARY KEY, ring " + constraint + "); INSERT INTO accounts VALUES (30, 7), (50, 8), (60, 9)")
		old := sample("rings", "cycles_paths")
		s.publish(old)
		_, err := s.tryPublish(rings("accounts.ring", ""))
		s.expectRefusal(err, "accounts.ring")
		s.expectWhole(old)
		s.expectShell("SELECT ring FROM accounts", "7\n8\n9")
	}
}
