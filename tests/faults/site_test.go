//go:build unix

package faults

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/internal/testpostgres"
)

// ringNodes is enough for SQLite to take the rows layout in several transactions.
const ringNodes = 310

// night is a version of the graph: a ring in which each node is joined to the
// next one on night 1, and to the next two on night 2.
type night int

// markedPartial stands for a Neo4j result whose run says that publishing is under way.
const markedPartial night = -1

func (n night) next() night { return 3 - n }

// edges returns SQL that selects a night's edges in a ring of the given size.
func (n night) edges(nodes int) string {
	return fmt.Sprintf(`WITH RECURSIVE ring(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM ring WHERE i + 1 < %[1]d)
		SELECT i AS source, (i + 1) %% %[1]d AS target FROM ring UNION SELECT i, (i + %[2]d) %% %[1]d FROM ring`, nodes, n)
}

// longSQLJob has a hundred million rows to write.
func longSQLJob() []string {
	return with("--edges", night(2).edges(10_000), "--layout", "rows", "--max-result-size", "100GB")
}

// crossQuery reads the distances from and to node 0, and so touches what is
// stored for every source and every target.
const crossQuery = `SELECT source, target, distance FROM %[1]s WHERE source = 0
	UNION ALL SELECT source, target, distance FROM %[1]s WHERE target = 0`

// cross holds the distance of each pair that [crossQuery] reads.
type cross map[[2]int64]int64

func (n night) cross() cross {
	distances := cross{}
	for node := int64(1); node < ringNodes; node++ {
		hops := (min(node, ringNodes-node) + int64(n) - 1) / int64(n)
		distances[[2]int64{0, node}], distances[[2]int64{node, 0}] = hops, hops
	}
	return distances
}

// night returns the night whose result was read, or 0 if it is neither's.
func (c cross) night() night {
	for _, n := range []night{1, 2} {
		if maps.Equal(c, n.cross()) {
			return n
		}
	}
	return 0
}

// site is where a test's job reads and publishes.
type site interface {
	// flags name a night's graph and the destination.
	flags(night) []string
	// published returns the night whose result readers see whole, or 0.
	published() night
	// inventory describes all that runs may leave behind.
	inventory() string
}

func expectPublished(t *testing.T, s site, allowed ...night) {
	t.Helper()
	if got := s.published(); !slices.Contains(allowed, got) {
		t.Fatalf("readers see the result of night %d (0 is a broken one); want one of %v", got, allowed)
	}
}

// publish runs a night's job to its end. It waits, because a server takes a
// moment to free the name of a run that died.
func publish(t *testing.T, s site, n night, flags ...string) *process {
	t.Helper()
	p := start(t, apsp(s.flags(n), flags, with("--wait", "--force")))
	p.ExpectExit(exitDone)
	expectPublished(t, s, n)
	return p
}

// expectRecovery checks that the next run succeeds, and leaves what a run
// leaves where nothing went wrong.
func expectRecovery(t *testing.T, s site, n night, clean string, flags ...string) *process {
	t.Helper()
	p := publish(t, s, n, flags...)
	if got := s.inventory(); got != clean {
		t.Fatalf("the next run left %s; want %s", got, clean)
	}
	return p
}

// database is a site in which a run can be held up for longer than [testprogram.Timeout].
type database interface {
	site
	// slowEdges returns a query that stalls.
	slowEdges() string
	// longJob returns the flags of a run that computes for longer than a test waits.
	longJob() []string
	// stallSwitch makes the switch's own transaction stall, until undo is called.
	stallSwitch() (undo func())
	// isStalled reports whether a run is stalled, where that can be seen.
	isStalled() bool
	// expectIdle fails if the server still works for a run.
	expectIdle()
}

// eachDatabase runs a test on SQLite, on Postgres, on Postgres behind PgBouncer, and on Neo4j.
func eachDatabase(t *testing.T, test func(*testing.T, database)) {
	t.Helper()
	t.Run("SQLite", func(t *testing.T) { test(t, newSQLite(t, t.TempDir())) })
	t.Run("Postgres", func(t *testing.T) { test(t, newPostgres(t, testpostgres.Database(t))) })
	t.Run("PgBouncer", func(t *testing.T) {
		s := newPostgres(t, testpostgres.Database(t))
		s.through = testpostgres.Bouncer(t, s.direct)
		test(t, s)
	})
	t.Run("Neo4j", func(t *testing.T) { test(t, newNeo4j(t)) })
}
