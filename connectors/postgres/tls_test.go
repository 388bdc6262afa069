package postgres_test

import (
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

func withMode(plain, mode string) string {
	return strings.Replace(plain, "sslmode=disable", "sslmode="+mode, 1)
}

func TestTLS(t *testing.T) {
	t.Parallel()
	cluster := testpostgres.NewCluster(t)
	retired, err := os.ReadFile(cluster.ServeTLS(t))
	check(t, err)
	trusted := "&sslrootcert=" + url.QueryEscape(cluster.ServeTLS(t))

	for mode, root := range map[string]string{"require": "", "verify-ca": trusted, "verify-full": trusted} {
		t.Run(mode, func(t *testing.T) {
			plain := cluster.Database(t)
			address := withMode(plain, mode+root)
			expectCancellable(t, plain, address)

			const encrypted = "SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()"
			expectList(t, openSource(t, address), encrypted, `"true"`)
			uniform(storage.PackedLayout, 1000, 2).publish(t, openStore(t, address))
			expect(t, plain, "SELECT sum(distance) FROM graphdist.hops WHERE source = 1000", "1998")

			shared, err := pgclient.PublicAddress(storage.Location{Address: address})
			if !strings.HasSuffix(shared, "?sslmode="+mode) {
				t.Errorf("workers would be sent to %q (%v)", shared, err)
			}
		})
	}

	for _, address := range []string{
		withMode(cluster.Admin(), "verify-full"),
		withMode(cluster.Admin(), "verify-ca&sslrootcert="+url.QueryEscape(secretFile(t, string(retired)))),
		strings.Replace(withMode(cluster.Admin(), "verify-full"+trusted), "@127.0.0.1", "@other.invalid", 1) + "&hostaddr=127.0.0.1",
	} {
		_, err := postgres.OpenStore(t.Context(), storage.Location{Address: address})
		refused(t, err, fault.ErrInput, "certificate", "sslrootcert")
	}
}
