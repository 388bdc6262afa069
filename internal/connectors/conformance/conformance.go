// Package conformance is the suite of tests that every database connector
// passes. A connector's test supplies a [Subject] and calls [Run].
package conformance

import (
	"testing"

	"github.com/graphdist/graphdist/internal/connectors"
)

// Subject is a connector under test.
type Subject struct {
	// NewSite is called once for each test. Sites may share a database, since
	// the suite gives every result a name of its own and runs one test at a time.
	NewSite func(t *testing.T) Site
	// Lacks gives the reason for each capability that the store is without. The
	// suite logs what it leaves out for that reason.
	Lacks map[Capability]string
}

// Site is a database for one test. Its functions may fail that test.
type Site struct {
	// OpenStore returns a new connection to the database. The suite closes it.
	OpenStore func() (connectors.Store, error)
	// AddNodes, which may be nil, makes a node for each key, and returns the
	// NodeLabel and NodeKey that find them. It is called at most once.
	AddNodes func(keys *connectors.Keys) (label, key string)
	// RunQuery runs the text of a [connectors.Receipt] as an analyst would, and
	// returns the number of rows.
	RunQuery func(query string) (rows int, err error)
	// SeedEdges stores edges whose keys are of the given kind. It returns a
	// source, which the suite closes, and a request whose first three columns
	// are their source, target and weight.
	SeedEdges func(kind connectors.KeyKind, edges []Edge) (connectors.Source, connectors.Request)
}

// Edge is a row of an edge list. Its keys are int64s or strings.
type Edge struct {
	Source, Target any
	Weight         float64
}

// Capability is something that a store may be unable to do.
type Capability string

// The capabilities.
const (
	// UnknownNodes is to keep a row whose key is no node of the database.
	UnknownNodes Capability = "rows of unknown nodes"
	// NullRows is to keep a row of pairs or cycles that has no distance or length.
	NullRows Capability = "rows with no value"
	// Sizes is to report the bytes that a result takes.
	Sizes Capability = "sizes of results"
)

// Run holds a connector to the contracts of package connectors.
func Run(t *testing.T, subject Subject) {
	t.Helper()
	for _, test := range []struct {
		name string
		run  func(suite)
	}{
		{"RoundTrip", testRoundTrip},
		{"Keys", testKeys},
		{"Empty", testEmpty},
		{"LargeComponent", testLargeComponent},
		{"ManyRows", testManyRows},
		{"At", testAt},
		{"BadLookups", testBadLookups},
		{"Names", testNames},
		{"HiddenUntilPublished", testHiddenUntilPublished},
		{"Discard", testDiscard},
		{"Cancelled", testCancelled},
		{"Republish", testRepublish},
		{"Busy", testBusy},
		{"DeadRun", testDeadRun},
		{"Runs", testRuns},
		{"Drop", testDrop},
		{"Migrate", testMigrate},
		{"Source", testSource},
	} {
		suite{t, subject}.run(test.name, test.run)
	}
}
