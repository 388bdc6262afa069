package testpostgres

import (
	"cmp"
	"fmt"
	"net/url"
	"os"
	"testing"
)

// Round-robin makes a client's consecutive transactions land on different
// server connections, which exposes any reliance on a session.
const bouncerSettings = `[databases]
* = host=%s port=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
pool_mode = transaction
server_round_robin = 1
auth_type = scram-sha-256
auth_file = users
`

// Bouncer starts PgBouncer in transaction mode, and returns the URL that
// reaches the same database, as the same role, through it.
func Bouncer(tb testing.TB, address string) string {
	tb.Helper()
	folder, err := newHome()
	check(tb, err)
	tb.Cleanup(func() { check(tb, os.RemoveAll(string(folder))) })
	port, err := freePort()
	check(tb, err)

	direct := parse(address)
	password, _ := direct.User.Password()
	check(tb, folder.write("users", fmt.Sprintf("%q %q\n", direct.User.Username(), password)))
	check(tb, folder.write("pgbouncer.ini", fmt.Sprintf(bouncerSettings, direct.Hostname(), cmp.Or(direct.Port(), "5432"), port)))

	pooled := edit(address, func(u *url.URL) { u.Host, u.RawQuery = fmt.Sprintf("127.0.0.1:%d", port), "sslmode=disable" })
	bouncer, err := folder.serve(pooled, "pgbouncer", "pgbouncer.ini")
	check(tb, err)
	tb.Cleanup(func() {
		select {
		case <-bouncer.exited:
			log, _ := os.ReadFile(folder.path("log"))
			tb.Errorf("PgBouncer died:\n%s", log[max(0, len(log)-2000):])
		default:
			bouncer.stop(os.Kill)
		}
	})
	return pooled
}
