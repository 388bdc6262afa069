// Package testpostgres gives tests and benchmarks real Postgres databases.
//
// Most tests want [Database], on the server that scripts/with-postgres starts.
// Those that stop or replicate a server start their own with [NewCluster], and
// [Bouncer] puts PgBouncer in front of either.
package testpostgres

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Variable names the environment variable that holds a superuser's URL.
const Variable = "GRAPHDIST_TEST_POSTGRES"

// Database returns the URL of a fresh database, as its owner, a fresh role
// that is no superuser. Both are dropped when the test ends.
func Database(tb testing.TB) string {
	tb.Helper()
	address, drop, err := CreateDatabase(server(tb))
	check(tb, err)
	tb.Cleanup(func() { check(tb, drop()) })
	return address
}

// CreateDatabase is [Database] for callers that are not tests.
func CreateDatabase(admin string) (address string, drop func() error, err error) {
	name, password := freshName(), rand.Text()
	err = execute(admin,
		fmt.Sprintf("CREATE ROLE %s LOGIN PASSWORD '%s'", name, password),
		fmt.Sprintf("CREATE DATABASE %s OWNER %[1]s", name))
	if err != nil {
		return "", nil, err
	}
	drop = func() error { return execute(admin, "DROP DATABASE "+name+" WITH (FORCE)", "DROP ROLE "+name) }
	return edit(admin, func(u *url.URL) { u.User, u.Path = url.UserPassword(name, password), name }), drop, nil
}

// AsAdmin returns a superuser's URL for a database made by [Database].
func AsAdmin(tb testing.TB, address string) string {
	tb.Helper()
	return edit(server(tb), func(u *url.URL) { u.Path = parse(address).Path })
}

// Role makes a role with no privileges, and returns its name and its URL for a
// database made by [Database].
func Role(tb testing.TB, address string) (name, roleAddress string) {
	tb.Helper()
	name, password, admin := freshName(), rand.Text(), AsAdmin(tb, address)
	Exec(tb, admin, fmt.Sprintf("CREATE ROLE %s LOGIN PASSWORD '%s'", name, password))
	tb.Cleanup(func() { check(tb, execute(admin, "DROP OWNED BY "+name+" CASCADE", "DROP ROLE "+name)) })
	return name, edit(address, func(u *url.URL) { u.User = url.UserPassword(name, password) })
}

// server returns the shared server's admin URL, or skips the test.
func server(tb testing.TB) string {
	tb.Helper()
	admin := os.Getenv(Variable)
	switch {
	case admin != "":
	case os.Getenv("CI") == "true":
		tb.Fatalf("%s is not set, and database tests may not skip in CI", Variable)
	default:
		tb.Skipf("%s is not set: run the tests through scripts/with-postgres", Variable)
	}
	return admin
}

func freshName() string { return "graphdist_" + strings.ToLower(rand.Text()[:12]) }

func parse(address string) *url.URL {
	parsed, err := url.Parse(address)
	if err != nil {
		panic(Variable + " must be a postgres:// URL")
	}
	return parsed
}

func edit(address string, change func(*url.URL)) string {
	parsed := parse(address)
	change(parsed)
	return parsed.String()
}

// execute takes no context because it also runs in clean-ups, after a test's has ended.
func execute(address string, statements ...string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, address)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	for _, statement := range statements {
		if _, err := conn.Exec(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
