// Package pgclient is what the Postgres connector and the cluster share: making
// connections, telling kinds of error apart, and migrating a schema.
package pgclient

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const connectTimeout = 30 * time.Second

// libpqOnly lists parameters that psql understands but the driver does not, so that it
// would send them to the server as settings. They are safe to drop, because none
// changes which server or database is reached.
var libpqOnly = []string{
	"keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count",
	"fallback_application_name", "sslcompression",
}

// unescapedPassword matches a URL with an @ in its host or database. That happens when
// a password has an unescaped @ or /: the rest of the password is then parsed as the
// host or the database, which error messages quote.
var unescapedPassword = regexp.MustCompile(`^\w+://[^@/]*[@/][^?]*@`)

// Configure parses an address. Its errors never repeat a password.
func Configure(location storage.Location) (*pgxpool.Config, error) {
	if unescapedPassword.MatchString(location.Address) {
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

// badAddress returns the error for an address that cannot be parsed. It quotes no part
// of the address, because a password could be anywhere in it.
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
