// Package postgres reads graphs from Postgres and publishes results to it.
//
// A result is a view over tables that belong to one run. A run builds its tables and
// then points the view at them, which is called the switch. Both happen in a single
// transaction, so a run that dies leaves nothing. Grants and dependent views stay with
// the view.
//
// Nothing here relies on a session: no named statement, session lock or session
// setting. That is what lets it work through a transaction pooler.
package postgres

import (
	"regexp"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

// keywordAddress matches the form host=db dbname=shop.
var keywordAddress = regexp.MustCompile(`(^|\s)(host|dbname|service|user|password)\s*=`)

var driver = &storage.Driver{
	URLSchemes: []string{"postgres"},
	Accepts: func(scheme, address string) bool {
		return scheme == "postgresql" || scheme == "" && keywordAddress.MatchString(address) && !storage.Exists(address)
	},
	Identity: func(at storage.Location) string {
		address, _ := pgclient.PublicAddress(at) // A bad address fails when it is opened.
		return address
	},
	OpenSource: openSource,
	OpenStore:  openStore,
	WritesBack: true,
}

// Driver returns the driver for postgres:// and postgresql:// URLs, and for
// addresses of keywords. Every jobs.Runner has it.
func Driver() connectors.Driver { return driver }
