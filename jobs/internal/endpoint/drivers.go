// Package endpoint works out where a job reads and writes: which driver serves
// each address, and with which password.
package endpoint

import (
	"regexp"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/connectors/neo4j"
	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/connectors/sqlite"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// Drivers is a catalogue of drivers. The first to accept an address serves it.
type Drivers []*storage.Driver

// BuiltIn returns the drivers that every runner has. That of files comes last,
// since it takes every path.
func BuiltIn() Drivers {
	var drivers Drivers
	for _, driver := range []connectors.Driver{postgres.Driver(), neo4j.Driver(), sqlite.Driver(), files.Driver()} {
		drivers = append(drivers, storage.BuiltIn(driver))
	}
	return drivers
}

// Two letters at least, so that C:\data is a path.
var urlScheme = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+]+):`)

// With returns a catalogue of a program's own drivers, one entry for each scheme,
// followed by the built-in ones. Of those that share a scheme, the first source
// driver reads and the first sink driver writes.
func With(own []connectors.Driver) (Drivers, error) {
	var drivers Drivers
	for _, public := range own {
		if err := checkDriver(public); err != nil {
			return nil, err
		}
		if storage.BuiltIn(public) != nil {
			continue // It has its place at the end, in an order that matters.
		}
		for _, scheme := range public.Schemes() {
			scheme = strings.ToLower(scheme)
			at := slices.IndexFunc(drivers, func(d *storage.Driver) bool { return d.URLSchemes[0] == scheme })
			if at < 0 {
				at, drivers = len(drivers), append(drivers, &storage.Driver{URLSchemes: []string{scheme}, Identity: publicAddress})
			}
			addAbilities(drivers[at], public)
		}
	}
	return append(drivers, BuiltIn()...), nil
}

// Parse finds the driver of an address. The flag is for its errors, which never
// repeat an address, since that might hold a password.
func (d Drivers) Parse(flag, address, database, passwordFile string) (Endpoint, error) {
	scheme := ""
	if match := urlScheme.FindStringSubmatch(address); match != nil && !storage.Exists(address) {
		scheme = strings.ToLower(match[1])
	}
	at := slices.IndexFunc(d, func(driver *storage.Driver) bool {
		return slices.Contains(driver.URLSchemes, scheme) || driver.Accepts != nil && driver.Accepts(scheme, address)
	})
	switch {
	case scheme != "" && !strings.HasPrefix(address[len(scheme):], "://"):
		return Endpoint{}, fault.Input("%s starts with %q, but is neither a file nor a URL; a URL starts with %s://", flag, scheme+":", scheme)
	case at < 0:
		return Endpoint{}, fault.Input("%s has the unknown scheme %s://; use %s or a file's path", flag, scheme, d.listSchemes())
	case d[at].IsLocal() && strings.Contains(address, "://") && !storage.Exists(address):
		return Endpoint{}, fault.Input("%s is neither a file nor a URL; remove any quotes or spaces around a URL", flag)
	}
	found := Endpoint{d[at], storage.Location{Address: address, Database: database}}
	if found.Driver.IsLocal() {
		return found, nil
	}
	var err error
	found.Password, err = ReadPassword(passwordFile)
	return found, err
}

func (d Drivers) listSchemes() string {
	var schemes []string
	for _, driver := range d {
		for _, scheme := range driver.URLSchemes {
			schemes = append(schemes, scheme+"://")
		}
	}
	return strings.Join(schemes, ", ")
}
