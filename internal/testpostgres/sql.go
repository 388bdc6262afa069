package testpostgres

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// Connect returns a connection that closes when the test ends. It prepares no
// statements, so it works through PgBouncer and takes several in one string.
func Connect(t testing.TB, address string) *pgx.Conn {
	t.Helper()
	config, err := pgx.ParseConfig(address)
	check(t, err)
	config.DefaultQueryExecMode = pgx.QueryExecModeSimpleProtocol
	conn, err := pgx.ConnectConfig(t.Context(), config)
	check(t, err)
	t.Cleanup(func() { hangUp(conn) })
	return conn
}

func hangUp(conn *pgx.Conn) { _ = conn.Close(context.Background()) }

// Exec runs one or more statements.
func Exec(t testing.TB, address, sql string, args ...any) {
	t.Helper()
	conn := Connect(t, address)
	defer hangUp(conn)
	if _, err := conn.Exec(t.Context(), sql, args...); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
}

// Value returns the single value that a query selects.
func Value[T any](t testing.TB, address, sql string, args ...any) T {
	t.Helper()
	conn := Connect(t, address)
	defer hangUp(conn)
	var value T
	if err := conn.QueryRow(t.Context(), sql, args...).Scan(&value); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return value
}

// Lines returns a query's rows as psql -At prints them: "|" between values,
// and nothing for a null.
func Lines(t testing.TB, address, sql string, args ...any) []string {
	t.Helper()
	conn := Connect(t, address)
	defer hangUp(conn)
	rows, _ := conn.Query(t.Context(), sql, args...)
	lines, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (string, error) {
		var cells []string
		for _, value := range row.RawValues() {
			cells = append(cells, string(value))
		}
		return strings.Join(cells, "|"), nil
	})
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return lines
}

// Await waits until a query selects true.
func Await(t testing.TB, address, sql string, args ...any) {
	t.Helper()
	for deadline := time.Now().Add(patience); !Value[bool](t, address, sql, args...); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			t.Fatalf("still false after %v: %s", patience, sql)
		}
	}
}
