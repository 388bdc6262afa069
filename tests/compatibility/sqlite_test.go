package compatibility

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	_ "modernc.org/sqlite"
)

type sqlite struct {
	path string
	db   *sql.DB
}

func newSQLite(t *testing.T) sqlite {
	t.Helper()
	path := filepath.Join(t.TempDir(), "graph.db")
	db, err := sql.Open("sqlite", path+"?_busy_timeout=10000")
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	// Each statement opens the file afresh, as a user's script does.
	db.SetMaxIdleConns(0)
	s := sqlite{path, db}
	s.execute(t, userTables())
	return s
}

func (s sqlite) execute(t *testing.T, script string) {
	t.Helper()
	if _, err := s.db.ExecContext(t.Context(), script); err != nil {
		t.Fatalf("%s: %v", script, err)
	}
}

func (s sqlite) address() string { return s.path }

func (sqlite) holds(r result) bool { return !r.cluster }

func (s sqlite) flags(_ *testing.T, r result, g graph) []string { return sqlFlags(s.path, r, g) }

func (s sqlite) addReaders(t *testing.T, r result, columns string) []string {
	t.Helper()
	s.execute(t, fmt.Sprintf("CREATE VIEW %s AS SELECT %s FROM %s", userView(r), columns, r.name))
	return sqlQueries(r)
}

func (s sqlite) removeReaders(t *testing.T, r result) {
	t.Helper()
	s.execute(t, "DROP VIEW "+userView(r))
}

func (s sqlite) read(t *testing.T, query string) table {
	t.Helper()
	rows, err := s.db.QueryContext(t.Context(), query)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	defer func() { _ = rows.Close() }()
	columns, err := rows.Columns()
	must(t, err)
	values, pointers := make([]any, len(columns)), make([]any, len(columns))
	for i := range values {
		pointers[i] = &values[i]
	}
	var texts []string
	for rows.Next() {
		must(t, rows.Scan(pointers...))
		texts = append(texts, formatRow(values))
	}
	must(t, rows.Err())
	return newTable(strings.Join(columns, " "), texts)
}

func (s sqlite) leftovers(t *testing.T) []string {
	t.Helper()
	return s.read(t, `SELECT name FROM sqlite_master
		WHERE name GLOB 'graphdist_[0-9]*' OR type = 'view' AND name NOT GLOB 'graphdist_*'`).Rows
}
