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

// graphVersion is 1 or 2. The graph is a ring in which each node is joined to the next
// one in version 1, and to the next two in version 2. The versions stand for the input
// of a nightly job on two nights, and are stored as night1 and night2.
type graphVersion int

// markedPartial stands for a Neo4j result whose run says that publishing is under way.
const markedPartial graphVersion = -1

func (n graphVersion) next() graphVersion { return 3 - n }

// edges returns SQL that selects a version's edges in a ring of the given size.
func (n graphVersion) edges(nodes int) string {
	return fmt.Sprintf(`WITH RECURSIVE ring(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM ring WHERE i + 1 < %[1]d)
		SELECT i AS source, (i + 1) %% %[1]d AS target FROM ring UNION SELECT i, (i + %[2]d) %% %[1]d FROM ring`, nodes, n)
}

// longSQLJob has a hundred million rows to write.
func longSQLJob() []string {
	return with("--edges", graphVersion(2).edges(10_000), "--layout", "rows", "--max-result-size", "100GB")
}

// sampleQuery reads the distances from and to node 0, and so touches what is stored for
// every source and every target.
const sampleQuery = `SELECT source, target, distance FROM %[1]s WHERE source = 0
	UNION ALL SELECT source, target, distance FROM %[1]s WHERE target = 0`

// distanceSample holds the distance of each pair that [sampleQuery] reads.
type distanceSample map[[2]int64]int64

func (n graphVersion) sample() distanceSample {
	distances := distanceSample{}
	for node := int64(1); node < ringNodes; node++ {
		hops := (min(node, ringNodes-node) + int64(n) - 1) / int64(n)
		distances[[2]int64{0, node}], distances[[2]int64{node, 0}] = hops, hops
	}
	return distances
}

// version returns the version of the graph that these distances belong to, or 0 if they
// match neither.
func (c distanceSample) version() graphVersion {
	for _, n := range []graphVersion{1, 2} {
		if maps.Equal(c, n.sample()) {
			return n
		}
	}
	return 0
}

// fixture is the store that a test's job reads from and publishes to.
type fixture interface {
	// flags returns the flags that name a version of the graph, and the destination.
	flags(graphVersion) []string
	// published returns the version whose complete result readers see, or 0.
	published() graphVersion
	// inventory describes all that runs may leave behind.
	inventory() string
}

func expectPublished(t *testing.T, s fixture, allowed ...graphVersion) {
	t.Helper()
	if got := s.published(); !slices.Contains(allowed, got) {
		t.Fatalf("readers see the result of night %d (0 is a broken one); want one of %v", got, allowed)
	}
}

// publish runs the job on a version of the graph to its end. It passes --wait, because a
// server takes a moment to release the lock of a run that died.
func publish(t *testing.T, s fixture, n graphVersion, flags ...string) *process {
	t.Helper()
	p := start(t, apsp(s.flags(n), flags, with("--wait", "--force")))
	p.ExpectExit(exitDone)
	expectPublished(t, s, n)
	return p
}

// expectRecovery checks that the next run succeeds, and leaves the same inventory as a
// run with no fault before it.
func expectRecovery(t *testing.T, s fixture, n graphVersion, clean string, flags ...string) *process {
	t.Helper()
	p := publish(t, s, n, flags...)
	if got := s.inventory(); got != clean {
		t.Fatalf("the next run left %s; want %s", got, clean)
	}
	return p
}

// database is a fixture in which a run can be stalled for longer than
// [testprogram.Timeout].
type database interface {
	fixture
	// slowEdges returns a query that stalls.
	slowEdges() string
	// longJob returns the flags of a run that computes for longer than a test waits.
	longJob() []string
	// stallSwitch stalls the transaction that switches readers to the new result, until
	// undo is called.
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
		s.jobURL = testpostgres.Bouncer(t, s.direct)
		test(t, s)
	})
	t.Run("Neo4j", func(t *testing.T) { test(t, newNeo4j(t)) })
}
