package postgres_test

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// login is the parts of a URL.
type login struct{ host, port, database, user, password string }

func loginOf(t *testing.T, address string) login {
	t.Helper()
	parsed, err := url.Parse(address)
	check(t, err)
	password, _ := parsed.User.Password()
	return login{parsed.Hostname(), parsed.Port(), parsed.Path[1:], parsed.User.Username(), password}
}

func (l login) url(password string) string {
	return fmt.Sprintf("postgres://%s:%s@%s:%s/%s", l.user, password, l.host, l.port, l.database)
}

func secretFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "secrets")
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestConnectsAsPsqlDoes(t *testing.T) {
	l := loginOf(t, testpostgres.Database(t))
	service := fmt.Sprintf("[shop]\nhost=localhost\nhostaddr=%s\nport=%s\ndbname=%s\nuser=%s\npassword=%s\nkeepalives=1\ngssencmode=disable\n",
		l.host, l.port, l.database, l.user, l.password)
	for name, way := range map[string]struct {
		location    storage.Location
		environment map[string]string
	}{
		"variables": {storage.Location{Address: "postgres:///" + l.database},
			map[string]string{"PGHOST": l.host, "PGPORT": l.port, "PGUSER": l.user, "PGPASSWORD": l.password}},
		"pgpass": {storage.Location{Address: strings.Replace(l.url(""), ":@", "@", 1)},
			map[string]string{"PGPASSFILE": secretFile(t, "*:*:*:"+l.user+":"+l.password)}},
		"service": {storage.Location{Address: "postgresql://?service=shop"},
			map[string]string{"PGSERVICEFILE": secretFile(t, service)}},
		"password file": {storage.Location{Address: l.url("stale"), Password: l.password}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			for variable, value := range way.environment {
				t.Setenv(variable, value)
			}
			source, err := postgres.OpenSource(t.Context(), way.location)
			check(t, err)
			expectList(t, source, "SELECT current_user, current_setting('application_name')", fmt.Sprintf(`%q "graphdist"`, l.user))
			check(t, source.Close())
		})
	}
}

func TestBadLoginsAreInputErrorsWithNoPassword(t *testing.T) {
	address := testpostgres.Database(t)
	l, pooled := loginOf(t, address), loginOf(t, testpostgres.Bouncer(t, address))
	t.Setenv("PGSERVICEFILE", secretFile(t, "[shop]\n"))
	for address, phrase := range map[string]string{
		l.url("sesame"):         "PGPASSWORD",
		pooled.url("sesame"):    "PGPASSWORD",
		l.url("open@sesame"):    "percent-encode",
		l.url("sesame/open"):    "percent-encode",
		l.url("1/sesame"):       "percent-encode",
		l.url("%40open@sesame"): "percent-encode",
		l.url("1?sesame"):       "password",
		l.url("sesame") + "?hostaddr=127.0.0.1,127.0.0.1": "one address",
		l.url("sesame%zz"):                             "percent-encode",
		l.url("sesame") + "?service=mall":              "mall",
		l.url("sesame") + "?sslmode=never":             "sslmode",
		l.url(l.password) + "_absent":                  "does not exist",
		l.url(l.password) + "?sslmode=verify-full":     "TLS",
		l.url("sesame") + "?connect_timeout=sometimes": "cannot parse",
	} {
		_, sourceErr := postgres.OpenSource(t.Context(), storage.Location{Address: address})
		_, storeErr := postgres.OpenStore(t.Context(), storage.Location{Address: address})
		for _, err := range []error{sourceErr, storeErr} {
			refused(t, err, fault.ErrInput, phrase)
			if strings.Contains(err.Error(), "sesame") || strings.Contains(err.Error(), l.password) {
				t.Errorf("%q has the password", err)
			}
		}
	}
}
