//go:build unix

package faults

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	_ "modernc.org/sqlite"
)

// sqliteFixture reads and publishes in one file.
type sqliteFixture struct {
	t    *testing.T
	path string
}

// newSQLite creates the database in a folder, which must be empty.
func newSQLite(t *testing.T, folder string) sqliteFixture {
	t.Helper()
	s := sqliteFixture{t, filepath.Join(folder, "graph.db")}
	for _, n := range []graphVersion{1, 2} {
		s.execute(fmt.Sprintf("CREATE TABLE night%d AS %s", n, n.edges(ringNodes)))
	}
	return s
}

// use connects only for a moment, so that each run has the file to itself.
func (s sqliteFixture) use(work func(*sql.DB) error) {
	s.t.Helper()
	db, err := sql.Open("sqlite", s.path+"?_busy_timeout=10000")
	must(s.t, err)
	defer func() { must(s.t, db.Close()) }()
	must(s.t, work(db))
}

func (s sqliteFixture) execute(script string) {
	s.t.Helper()
	s.use(func(db *sql.DB) error {
		_, err := db.Exec(script)
		return err
	})
}

func (s sqliteFixture) flags(n graphVersion) []string {
	return with("--from", s.path, "--edges", fmt.Sprint("night", n))
}

func (s sqliteFixture) published() graphVersion {
	s.t.Helper()
	seen := distanceSample{}
	s.use(func(db *sql.DB) error {
		rows, err := db.Query(fmt.Sprintf(sampleQuery, "hops"))
		if err != nil {
			return err
		}
		for rows.Next() {
			var source, target, distance int64
			must(s.t, rows.Scan(&source, &target, &distance))
			seen[[2]int64{source, target}] = distance
		}
		return rows.Err()
	})
	return seen.version()
}

func (s sqliteFixture) inventory() string {
	s.t.Helper()
	files := listFolder(s.t, filepath.Dir(s.path))
	var objects, results, running int
	s.use(func(db *sql.DB) error {
		var soundness string
		if err := db.QueryRow("PRAGMA quick_check").Scan(&soundness); err != nil || soundness != "ok" {
			s.t.Fatalf("the file is damaged: %s %v", soundness, err)
		}
		return db.QueryRow(`SELECT (SELECT count(*) FROM sqlite_master), (SELECT count(*) FROM graphdist_results),
			(SELECT count(*) FROM graphdist_runs WHERE status = 'running')`).Scan(&objects, &results, &running)
	})
	return fmt.Sprintf("the files %q, %d objects, %d results and %d open runs", files, objects, results, running)
}

func listFolder(t *testing.T, folder string) []string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// slowEdges gives one edge, and then looks for another for ever.
func (sqliteFixture) slowEdges() string {
	return "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n) SELECT i AS source, 1 AS target FROM n WHERE i = 0"
}

func (sqliteFixture) longJob() []string { return longSQLJob() }

func (s sqliteFixture) stallSwitch() (undo func()) {
	s.execute("CREATE VIEW endless AS " + s.slowEdges() + `;
		CREATE TRIGGER stall BEFORE INSERT ON graphdist_runs WHEN new.status = 'ok' BEGIN SELECT count(*) FROM endless; END`)
	return func() { s.execute("DROP TRIGGER stall; DROP VIEW endless") }
}

// No other process can see a SQLite query, so isStalled only gives it time to start.
func (sqliteFixture) isStalled() bool { return afterAMoment() }

// SQLite's queries end with their process.
func (sqliteFixture) expectIdle() {}
