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
func Connect(tb testing.TB, address string) *pgx.Conn {
	tb.Helper()
	config, err := pgx.ParseConfig(address)
	check(tb, err)
	config.DefaultQueryExecMode = pgx.QueryExecModeSimpleProtocol
	conn, err := pgx.ConnectConfig(tb.Context(), config)
	check(tb, err)
	tb.Cleanup(func() { hangUp(conn) })
	return conn
}

func hangUp(conn *pgx.Conn) { _ = conn.Close(context.Background()) }

// Exec runs one or more statements.
func Exec(tb testing.TB, address, sql string, args ...any) {
	tb.Helper()
	conn := Connect(tb, address)
	defer hangUp(conn)
	if _, err := conn.Exec(tb.Context(), sql, args...); err != nil {
		tb.Fatalf("%s: %v", sql, err)
	}
}

// Value returns the single value that a query selects.
func Value[T any](tb testing.TB, address, sql string, args ...any) T {
	tb.Helper()
	conn := Connect(tb, address)
	defer hangUp(conn)
	var value T
	if err := conn.QueryRow(tb.Context(), sql, args...).Scan(&value); err != nil {
		tb.Fatalf("%s: %v", sql, err)
	}
	return value
}

// Lines returns a query's rows as psql -At prints them: "|" between values,
// and nothing for a null.
func Lines(tb testing.TB, address, sql string, args ...any) []string {
	tb.Helper()
	conn := Connect(tb, address)
	defer hangUp(conn)
	rows, _ := conn.Query(tb.Context(), sql, args...)
	lines, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (string, error) {
		var cells []string
		for _, value := range row.RawValues() {
			cells = append(cells, string(value))
		}
		return strings.Join(cells, "|"), nil
	})
	if err != nil {
		tb.Fatalf("%s: %v", sql, err)
	}
	return lines
}

// Await waits until a query selects true.
func Await(tb testing.TB, address, sql string, args ...any) {
	tb.Helper()
	for deadline := time.Now().Add(patience); !Value[bool](tb, address, sql, args...); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			tb.Fatalf("still false after %v: %s", patience, sql)
		}
	}
}
