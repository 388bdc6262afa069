//go:build unix

package faults

import (
	"fmt"
	"testing"

	"github.com/graphdist/graphdist/internal/testpostgres"
)

// postgresSite reads and publishes in one database.
type postgresSite struct {
	t *testing.T
	// The test connects to direct, and the job to through.
	direct, through string
}

func newPostgres(t *testing.T, address string) postgresSite {
	t.Helper()
	for _, n := range []night{1, 2} {
		testpostgres.Exec(t, address, fmt.Sprintf("CREATE TABLE night%d AS %s", n, n.edges(ringNodes)))
	}
	return postgresSite{t, address, address}
}

func (s postgresSite) flags(n night) []string {
	return with("--from", s.through, "--edges", fmt.Sprint("night", n))
}

func (s postgresSite) published() night {
	s.t.Helper()
	seen := cross{}
	for _, line := range testpostgres.Lines(s.t, s.direct, fmt.Sprintf(crossQuery, "graphdist.hops")) {
		var source, target, distance int64
		_, err := fmt.Sscanf(line, "%d|%d|%d", &source, &target, &distance)
		must(s.t, err)
		seen[[2]int64{source, target}] = distance
	}
	return seen.night()
}

func (s postgresSite) inventory() string {
	s.t.Helper()
	return testpostgres.Value[string](s.t, s.direct, `SELECT format('%s relations and %s open runs',
		(SELECT count(*) FROM pg_class WHERE relnamespace = 'graphdist'::regnamespace),
		(SELECT count(*) FROM graphdist.runs WHERE status = 'running'))`)
}

func (postgresSite) slowEdges() string {
	return "SELECT 1 AS source, 2 AS target FROM pg_sleep(600)"
}

func (postgresSite) longJob() []string { return longSQLJob() }

func (s postgresSite) stallSwitch() (undo func()) {
	testpostgres.Exec(s.t, s.direct, `
		CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(600); RETURN new; END';
		CREATE TRIGGER stall BEFORE INSERT OR UPDATE ON graphdist.runs
			FOR EACH ROW WHEN (new.status = 'ok') EXECUTE FUNCTION stall()`)
	return func() { testpostgres.Exec(s.t, s.direct, "DROP FUNCTION stall CASCADE") }
}

const otherSessions = `SELECT FROM pg_stat_activity
	WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`

func (s postgresSite) isStalled() bool {
	s.t.Helper()
	return testpostgres.Value[bool](s.t, s.direct, "SELECT EXISTS ("+otherSessions+" AND wait_event = 'PgSleep')")
}

// A pooler keeps its connections, but they must be out of their transactions.
func (s postgresSite) expectIdle() {
	s.t.Helper()
	testpostgres.Await(s.t, s.direct, "SELECT NOT EXISTS ("+otherSessions+" AND state <> 'idle')")
}

func TestReplicaToPrimary(t *testing.T) {
	cluster := testpostgres.NewCluster(t)
	primary := newPostgres(t, cluster.Database(t))
	address := cluster.Replica(t, primary.direct)
	replica := postgresSite{t, address, address}
	for _, n := range []night{1, 2} {
		start(t, apsp(replica.flags(n), with("--to", primary.direct))).ExpectExit(exitDone)
		testpostgres.AwaitReplica(t, primary.direct, replica.direct)
		expectPublished(t, primary, n)
		expectPublished(t, replica, n)
	}
	start(t, apsp(replica.flags(1))).ExpectExit(exitUsage, "--to")
}
