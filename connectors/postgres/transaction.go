package postgres

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// closeTimeout is how long the server gets to confirm a rollback and a close.
const closeTimeout = 600 * time.Millisecond

// longTransactionSettings are for a transaction that stays open while graphdist
// computes. The server must not time it out, but should notice a dead client.
var longTransactionSettings = []string{
	"idle_in_transaction_session_timeout=0", "transaction_timeout=0",
	"client_connection_check_interval=500ms",
	"tcp_keepalives_idle=60", "tcp_keepalives_interval=10", "tcp_keepalives_count=6",
}

// connectAndBegin opens a connection and begins a long transaction on it. End both
// with [rollbackAndClose].
func connectAndBegin(ctx context.Context, config *pgx.ConnConfig, mode string) (*pgx.Conn, error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	return conn, beginLong(ctx, conn, mode)
}

// beginLong begins a transaction with longTransactionSettings and any further
// settings. If that fails, it closes the connection.
func beginLong(ctx context.Context, conn *pgx.Conn, mode string, settings ...string) error {
	err := execute(ctx, conn, "BEGIN ISOLATION LEVEL "+mode, trySet(append(settings, longTransactionSettings...)))
	if err != nil {
		rollbackAndClose(conn)
	}
	return err
}

// trySet returns a statement that applies each "name=value" to the current
// transaction. It skips settings that the server's version or platform lacks.
func trySet(settings []string) string {
	return fmt.Sprintf(`DO $$
		DECLARE setting text;
		BEGIN
			FOREACH setting IN ARRAY '{%s}'::text[] LOOP
				BEGIN
					PERFORM set_config(split_part(setting, '=', 1), split_part(setting, '=', 2), true);
				EXCEPTION WHEN undefined_object OR invalid_parameter_value THEN
				END;
			END LOOP;
		END $$`, strings.Join(settings, ","))
}

// rollbackAndClose rolls back any open transaction and closes the connection. It
// returns no error, because the server also rolls back when a connection is lost.
func rollbackAndClose(conn *pgx.Conn) {
	ctx, deadline := context.Background(), time.Now().Add(closeTimeout)
	_ = conn.PgConn().Conn().SetDeadline(deadline)
	if conn.PgConn().TxStatus() != 'I' {
		// Unlike closing the connection, ROLLBACK returns only once the locks are
		// released.
		_, _ = conn.Exec(ctx, "ROLLBACK")
	}
	_ = conn.Close(ctx)
	select {
	case <-conn.PgConn().CleanupDone():
	case <-time.After(time.Until(deadline)):
	}
}

// querier is a connection, a pool or a transaction.
type querier interface {
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// database is a connection or a pool, outside any transaction.
type database interface {
	querier
	BeginTx(ctx context.Context, options pgx.TxOptions) (pgx.Tx, error)
}

// transact runs work in a short READ COMMITTED transaction, whatever the role's
// default isolation level is.
func transact(ctx context.Context, db database, work func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, db, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, work)
}

// execute runs statements that take no parameters, in one round trip.
func execute(ctx context.Context, db querier, statements ...string) error {
	_, err := db.Exec(ctx, strings.Join(statements, ";\n"))
	return err
}

func selectOne[T any](ctx context.Context, db querier, sql string, args ...any) (value T, err error) {
	err = db.QueryRow(ctx, sql, args...).Scan(&value)
	return value, err
}

func selectAll[T any](ctx context.Context, db querier, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...)
	return pgx.CollectRows(rows, pgx.RowTo[T])
}

// withSavepoint runs work under a savepoint, so that the transaction stays usable if
// work fails.
func withSavepoint(ctx context.Context, db querier, work func() error) error {
	if err := execute(ctx, db, "SAVEPOINT attempt"); err != nil {
		return err
	}
	if err := work(); err != nil {
		// If this fails too, so will the transaction's next statement.
		_ = execute(ctx, db, "ROLLBACK TO attempt", "RELEASE attempt")
		return err
	}
	return execute(ctx, db, "RELEASE attempt")
}
