package pgclient

import (
	"context"
	"net"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/graphdist/graphdist/internal/storage"
)

// pingAfterIdle is how long a connection may be idle and still be reused without a
// ping. No server restarts that fast, and consecutive statements need no ping each.
const pingAfterIdle = 10 * time.Millisecond

// OpenPool connects to a database. The mode must be one that keeps no state in the
// session, so that the pool works through a transaction pooler.
func OpenPool(ctx context.Context, location storage.Location, mode pgx.QueryExecMode) (*pgxpool.Pool, error) {
	config, err := Configure(location)
	if err != nil {
		return nil, err
	}
	config.ConnConfig.DefaultQueryExecMode = mode
	// A migration holds one connection while it asks for another. The limit is high so
	// that callers never wait for each other's connections.
	config.MaxConns = 64
	// A retry after a restart must not be handed a dead connection.
	config.ShouldPing = func(_ context.Context, conn pgxpool.ShouldPingParams) bool { return conn.IdleDuration > pingAfterIdle }
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, Classify(ctx, err)
	}
	if err := pool.Ping(ctx); err != nil {
		pool.Close()
		return nil, Classify(ctx, err)
	}
	return pool, nil
}

// PublicAddress returns a URL for the same server, database and role that holds
// no secret and names no local file but a socket's folder.
func PublicAddress(location storage.Location) (string, error) {
	pool, err := Configure(location)
	if err != nil {
		return "", err
	}
	c := pool.ConnConfig
	address := url.URL{Scheme: "postgres", User: url.User(c.User), Path: "/" + c.Database}
	query, port := url.Values{}, strconv.Itoa(int(c.Port))
	if network, _ := pgconn.NetworkAddress(c.Host, c.Port); network == "unix" {
		query.Set("host", c.Host)
		query.Set("port", port)
	} else {
		address.Host = net.JoinHostPort(c.Host, port)
	}
	// The URL is used on other machines, which must require as much of TLS as this one
	// did.
	mayBePlain := slices.ContainsFunc(c.Fallbacks, func(f *pgconn.FallbackConfig) bool { return f.TLSConfig == nil })
	switch tls := c.TLSConfig; {
	case tls == nil || mayBePlain:
	case !tls.InsecureSkipVerify:
		query.Set("sslmode", "verify-full")
	case tls.VerifyPeerCertificate != nil || tls.VerifyConnection != nil:
		query.Set("sslmode", "verify-ca")
	default:
		query.Set("sslmode", "require")
	}
	address.RawQuery = query.Encode()
	return address.String(), nil
}
