package postgres

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// build is the transaction that makes one run's tables.
type build struct {
	pooled *pgxpool.Conn
	conn   *pgx.Conn
	keys   *encodedKeys
	prefix string
	tables []string
	copier *copier
}

// startBuild borrows a connection, which spares a login and finds the server's caches warm.
func startBuild(ctx context.Context, pool *pgxpool.Pool, keys *encodedKeys) (*build, error) {
	pooled, err := pool.Acquire(ctx)
	if err != nil {
		return nil, err
	}
	// A COPY lasts as long as the computing does.
	if err := beginLong(ctx, pooled.Conn(), "READ COMMITTED", "statement_timeout=0"); err != nil {
		pooled.Hijack() // It is closed.
		return nil, err
	}
	return &build{pooled: pooled, conn: pooled.Conn(), keys: keys, prefix: "_" + strings.ToLower(rand.Text()[:12]) + "_"}, nil
}

// end rolls back whatever was not committed. Only a connection that has committed
// serves again, as for a worker's next shard: the pool is slow to close a broken one.
func (b *build) end() {
	if b.copier != nil {
		b.copier.abort()
	}
	if server := b.conn.PgConn(); server.IsClosed() || server.TxStatus() != 'I' {
		rollbackAndClose(b.pooled.Hijack())
	} else {
		b.pooled.Release()
	}
}

// nameTable returns a new table's name in SQL. Names are random, so they can
// neither be too long nor meet a user's.
func (b *build) nameTable(suffix string) string {
	b.tables = append(b.tables, b.prefix+suffix)
	return quote(ownSchema, b.prefix+suffix)
}

// createTable starts a table and its COPY. The rows never change, and the build
// analyses them, which leaves autovacuum nothing to do.
func (b *build) createTable(ctx context.Context, suffix, columns string, alterations ...string) (string, error) {
	table := b.nameTable(suffix)
	statements := []string{fmt.Sprintf("CREATE TABLE %s (%s) WITH (autovacuum_enabled = false, toast_tuple_target = 8160)", table, columns)}
	if len(alterations) > 0 {
		statements = append(statements, "ALTER TABLE "+table+" "+strings.Join(alterations, ", "))
	}
	if err := execute(ctx, b.conn, statements...); err != nil {
		return "", err
	}
	b.copier = startCopy(b.conn, table)
	return table, nil
}

func createIndex(table, columns string) string {
	return fmt.Sprintf("CREATE INDEX ON %s (%s) WITH (fillfactor = 100)", table, columns)
}

// createUniqueIndex also tells the planner that a lookup finds one row.
func createUniqueIndex(table, columns string) string {
	return strings.Replace(createIndex(table, columns), "INDEX", "UNIQUE INDEX", 1)
}

// Statistics targets, each of which samples 300 rows for every unit. Small samples
// suffice for tables this regular, and a wide row costs a page read and an array's analysis.
const (
	narrowRowsTarget = 10
	wideRowsTarget   = 1
)

func analyze(table string, target int) string {
	return fmt.Sprintf("SET LOCAL default_statistics_target = %d; ANALYZE %s", target, table)
}
