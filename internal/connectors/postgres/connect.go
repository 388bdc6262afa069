// Package postgres reads graphs from Postgres and publishes results to it.
//
// A result is a view over tables that belong to one run. A run builds its
// tables and points the view at them in a single transaction, so a run that
// dies leaves nothing, and grants and dependent views stay with the view.
//
// Nothing here relies on a session: no named statement, session lock or
// session setting. That is what lets it work through a transaction pooler.
package postgres

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

const (
	connectTimeout = 30 * time.Second
	// farewell is how long the server gets to confirm a rollback and a close.
	farewell = 600 * time.Millisecond
)

// libpqOnly lists parameters that psql takes and the driver would send to the
// server as settings. None changes what a connection reaches.
var libpqOnly = []string{
	"keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count",
	"fallback_application_name", "sslcompression",
}

// spiltPassword matches a URL with an @ in its host or database. An unescaped @
// or / in a password moves the rest of it there, and errors quote those parts.
var spiltPassword = regexp.MustCompile(`^\w+://[^@/]*[@/][^?]*@`)

func configure(location connectors.Location) (*pgxpool.Config, error) {
	if spiltPassword.MatchString(location.Address) {
		return nil, badAddress(nil)
	}
	pool, err := pgxpool.ParseConfig(location.Address)
	if err != nil {
		return nil, badAddress(err)
	}
	config := pool.ConnConfig
	config.Password = cmp.Or(location.Password, config.Password)
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	config.DefaultQueryExecMode = pgx.QueryExecModeExec
	config.BuildContextWatcherHandler = newCanceller

	params := config.RuntimeParams
	params["client_encoding"] = "UTF8"
	params["application_name"] = cmp.Or(params["application_name"], "graphdist")
	for _, name := range libpqOnly {
		delete(params, name)
	}
	if params["gssencmode"] != "require" {
		delete(params, "gssencmode")
	}
	if address := params["hostaddr"]; address != "" {
		if network, _ := pgconn.NetworkAddress(config.Host, config.Port); network != "tcp" || strings.Contains(address, ",") {
			return nil, fault.Input("hostaddr must be one address, and come with a host; give the address as host instead")
		}
		delete(params, "hostaddr")
		config.LookupFunc = func(context.Context, string) ([]string, error) { return []string{address}, nil }
	}
	return pool, nil
}

// badAddress repeats nothing of the address, in which a password may be anywhere.
func badAddress(err error) error {
	if parse, ok := errors.AsType[*pgconn.ParseConfigError](err); ok && parse.Unwrap() != nil {
		for _, topic := range []string{"failed to read service", "failed to configure TLS"} {
			if strings.Contains(parse.Error(), "`: "+topic) {
				return fault.Input("cannot use the Postgres address: %s: %v", topic, parse.Unwrap())
			}
		}
	}
	return fault.Input("cannot parse the Postgres address; write it as postgres://user@host:port/database, " +
		"and percent-encode any @ : / ? # or %% in a password, or use --password-file")
}

// lasting holds the settings of a transaction that stays open while graphdist
// computes. The server must not time it out, but should notice a dead client.
var lasting = []string{
	"idle_in_transaction_session_timeout=0", "transaction_timeout=0",
	"client_connection_check_interval=500ms",
	"tcp_keepalives_idle=60", "tcp_keepalives_interval=10", "tcp_keepalives_count=6",
}

// begin opens a connection with a lasting transaction, to be ended by [hangUp].
func begin(ctx context.Context, config *pgx.ConnConfig, mode string, settings ...string) (*pgx.Conn, error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	if _, err := conn.Exec(ctx, "BEGIN ISOLATION LEVEL "+mode+";"+trySet(append(settings, lasting...))); err != nil {
		hangUp(conn)
		return nil, err
	}
	return conn, nil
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
