//go:build unix

package faults

import (
	"fmt"
	"testing"

	"github.com/graphdist/graphdist/internal/testpostgres"
)

// postgresFixture reads and publishes in one database.
type postgresFixture struct {
	t *testing.T
	// direct is the URL that the test connects to. jobURL is the job's, which may lead
	// through a proxy or a pooler.
	direct, jobURL string
}

func newPostgres(t *testing.T, address string) postgresFixture {
	t.Helper()
	for _, n := range []graphVersion{1, 2} {
		testpostgres.Exec(t, address, fmt.Sprintf("CREATE TABLE night%d AS %s", n, n.edges(ringNodes)))
	}
	return postgresFixture{t, address, address}
}

func (s postgresFixture) flags(n graphVersion) []string {
	return with("--from", s.jobURL, "--edges", fmt.Sprint("night", n))
}

func (s postgresFixture) published() graphVersion {
	s.t.Helper()
	seen := distanceSample{}
	for _, line := range testpostgres.Lines(s.t, s.direct, fmt.Sprintf(sampleQuery, "graphdist.hops")) {
		var source, target, distance int64
		_, err := fmt.Sscanf(line, "%d|%d|%d", &source, &target, &distance)
		must(s.t, err)
		seen[[2]int64{source, target}] = distance
	}
	return seen.version()
}

func (s postgresFixture) inventory() string {
	s.t.Helper()
	return testpostgres.Value[string](s.t, s.direct, `SELECT format('%s relations and %s open runs',
		(SELECT count(*) FROM pg_class WHERE relnamespace = 'graphdist'::regnamespace),
		(SELECT count(*) FROM graphdist.runs WHERE status = 'running'))`)
}

func (postgresFixture) slowEdges() string {
	return "SELECT 1 AS source, 2 AS target FROM pg_sleep(600)"
}

func (postgresFixture) longJob() []string { return longSQLJob() }

func (s postgresFixture) stallSwitch() (undo func()) {
	testpostgres.Exec(s.t, s.direct, `
		CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(600); RETURN new; END';
		CREATE TRIGGER stall BEFORE INSERT OR UPDATE ON graphdist.runs
			FOR EACH ROW WHEN (new.status = 'ok') EXECUTE FUNCTION stall()`)
	return func() { testpostgres.Exec(s.t, s.direct, "DROP FUNCTION stall CASCADE") }
}

const otherSessions = `SELECT FROM pg_stat_activity
	WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`

func (s postgresFixture) isStalled() bool {
	s.t.Helper()
	return testpostgres.Value[bool](s.t, s.direct, "SELECT EXISTS ("+otherSessions+" AND wait_event = 'PgSleep')")
}

// A pooler keeps its connections, but they must be out of their transactions.
func (s postgresFixture) expectIdle() {
	s.t.Helper()
	testpostgres.Await(s.t, s.direct, "SELECT NOT EXISTS ("+otherSessions+" AND state <> 'idle')")
}

func TestReplicaToPrimary(t *testing.T) {
	cluster := testpostgres.NewCluster(t)
	primary := newPostgres(t, cluster.Database(t))
	address := cluster.Replica(t, primary.direct)
	replica := postgresFixture{t, address, address}
	for _, n := range []graphVersion{1, 2} {
		start(t, apsp(replica.flags(n), with("--to", primary.direct))).ExpectExit(exitDone)
		testpostgres.AwaitReplica(t, primary.direct, replica.direct)
		expectPublished(t, primary, n)
		expectPublished(t, replica, n)
	}
	start(t, apsp(replica.flags(1))).ExpectExit(exitUsage, "--to")
}
