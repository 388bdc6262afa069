package neo4j_test

import (
	"net"
	"net/url"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

func open(t *testing.T, location storage.Location) error {
	t.Helper()
	source, err := neo4j.OpenSource(t.Context(), location)
	if err == nil {
		must(t, source.Close())
	}
	return err
}

func TestCredentials(t *testing.T) {
	address, err := url.Parse(newFixture(t).URL)
	must(t, err)
	user, host := address.User.Username(), address.Host
	password, _ := address.User.Password()
	t.Setenv("NEO4J_USERNAME", "nobody")
	t.Setenv("NEO4J_PASSWORD", "outranked")
	must(t, open(t, storage.Location{Address: address.String()}))
	must(t, open(t, storage.Location{Address: "bolt://" + user + ":outranked@" + host, Password: password}))

	t.Setenv("NEO4J_USERNAME", user)
	t.Setenv("NEO4J_PASSWORD", password)
	must(t, open(t, storage.Location{Address: "neo4j://" + host}))
	must(t, open(t, storage.Location{Address: "neo4j://" + host + "/elsewhere", Database: "neo4j"}))
}

func TestConnectionErrorsHideThePassword(t *testing.T) {
	address, err := url.Parse(newFixture(t).URL)
	must(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	closed, host := listener.Addr().String(), address.Host
	must(t, listener.Close())

	const secret = "s3cret"
	for _, c := range []struct {
		address string
		kind    error
		phrase  string
	}{
		{"neo4j://someone:" + secret + "@" + host, fault.ErrInput, "refused the user name or password"},
		{"bolt://someone:" + secret + "@" + host, fault.ErrInput, "refused the user name or password"},
		{address.String() + "/absent", fault.ErrInput, `no database "absent"`},
		{"neo4j+s://someone:" + secret + "@" + host, fault.ErrInput, "no encrypted connection"},
		{"bolt+ssc://someone:" + secret + "@" + host, fault.ErrInput, "no encrypted connection"},
		{"neo4j+x://someone:" + secret + "@" + host, fault.ErrInput, "the schemes are"},
		{"neo4j://someone:" + secret + "%@" + host, fault.ErrInput, "malformed"},
		{"neo4j://" + host + "/" + secret + "@" + host, fault.ErrInput, "malformed"},
		{"neo4j://" + host + "?password=" + secret, fault.ErrInput, "no password parameter"},
		{address.String() + "?transaction_size=big", fault.ErrInput, "not a size"},
		{"neo4j://someone:" + secret + "@" + closed, fault.ErrTransient, closed},
		{"bolt://someone:" + secret + "@" + closed, fault.ErrTransient, closed},
	} {
		t.Run(c.phrase, func(t *testing.T) {
			err := open(t, storage.Location{Address: c.address})
			expectError(t, err, c.kind, c.phrase)
			if password, _ := address.User.Password(); strings.Contains(err.Error(), secret) || strings.Contains(err.Error(), password) {
				t.Errorf("the password is in %q", err)
			}
		})
	}
}
