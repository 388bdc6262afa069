package postgres

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// farewell is how long the server gets to confirm a rollback and a close.
const farewell = 600 * time.Millisecond

// lasting holds the settings of a transaction that stays open while graphdist
// computes. The server must not time it out, but should notice a dead client.
var lasting = []string{
	"idle_in_transaction_session_timeout=0", "transaction_timeout=0",
	"client_connection_check_interval=500ms",
	"tcp_keepalives_idle=60", "tcp_keepalives_interval=10", "tcp_keepalives_count=6",
}

// dial opens a connection with a lasting transaction, to be ended by [hangUp].
func dial(ctx context.Context, config *pgx.ConnConfig, mode string) (*pgx.Conn, error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	return conn, begin(ctx, conn, mode)
}

// begin starts a lasting transaction, or hangs up if it cannot.
func begin(ctx context.Context, conn *pgx.Conn, mode string, settings ...string) error {
	err := execute(ctx, conn, "BEGIN ISOLATION LEVEL "+mode, trySet(append(settings, lasting...)))
	if err != nil {
		hangUp(conn)
	}
	return err
}

// trySet returns a statement that applies each "name=value" to the current
// transaction, but for those that the server's version or platform lacks.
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

// hangUp rolls back and closes. It cannot fail: the server undoes the work of
// a connection that is lost.
func hangUp(conn *pgx.Conn) {
	ctx, deadline := context.Background(), time.Now().Add(farewell)
	_ = conn.PgConn().Conn().SetDeadline(deadline)
	if conn.PgConn().TxStatus() != 'I' {
		// Unlike a close, this returns only once the locks are free.
		_, _ = conn.Exec(ctx, "ROLLBACK")
	}
	_ = conn.Close(ctx)
	select {
	case <-conn.PgConn().CleanupDone():
	case <-time.After(time.Until(deadline)):
	}
}

// session is a connection, a pool or a transaction.
type session interface {
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// database is a connection or a pool, outside any transaction.
type database interface {
	session
	BeginTx(ctx context.Context, options pgx.TxOptions) (pgx.Tx, error)
}

// transact runs work in a short transaction, whatever isolation the role has by default.
func transact(ctx context.Context, db database, work func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, db, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, work)
}

// execute runs statements that take no parameters, in one round trip.
func execute(ctx context.Context, db session, statements ...string) error {
	_, err := db.Exec(ctx, strings.Join(statements, ";\n"))
	return err
}

func selectOne[T any](ctx context.Context, db session, sql string, args ...any) (value T, err error) {
	err = db.QueryRow(ctx, sql, args...).Scan(&value)
	return value, err
}

func selectAll[T any](ctx context.Context, db session, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...)
	return pgx.CollectRows(rows, pgx.RowTo[T])
}

// attempt runs work inside a transaction, which stays usable if work fails.
func attempt(ctx context.Context, db session, work func() error) error {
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
