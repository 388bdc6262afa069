package jobs_test

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testneo4j"
	"github.com/graphdist/graphdist/jobs"
)

// doomedFlags holds the flags of a run that a copy of the test binary does until it is killed.
const doomedFlags = "GRAPHDIST_TEST_DOOMED_NEO4J_RUN"

// Each round gives the roads of a ring a new length, kills a run, and runs it
// again. Odd rounds have too little room to publish in one transaction.
func TestNeo4jSurvivesKills(t *testing.T) {
	if flags := os.Getenv(doomedFlags); flags != "" {
		mustRun(t, jobOf(t, config.APSP, flags))
		return
	}
	const rounds, stops = 10, 60
	db := testneo4j.Open(t)
	db.Rows(`UNWIND range(1, $1) AS code CREATE (n:Stop {code: code}) WITH collect(n) AS ring
		UNWIND range(0, $1 - 1) AS i WITH ring[i] AS a, ring[(i + 1) % $1] AS b CREATE (a)-[:ROAD]->(b)`, stops)
	flagsFor := func(km int) string {
		db.Rows("MATCH ()-[r:ROAD]->() SET r.km = $1", km)
		return fmt.Sprintf("--from %s%s --edges ROAD %s --weight km --name near --max-distance %d",
			db.URL, []string{"", "?transaction_size=40KB"}[km%2], stopFlags, 2*km)
	}
	const contents = "MATCH ()-[r:near]->() RETURN count(r), sum(r.distance)"
	whole := func(km int) string { return fmt.Sprint(4*stops, 6*stops*km) }
	start := func(flags string) *exec.Cmd {
		run := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		run.Env = append(os.Environ(), doomedFlags+"="+flags)
		if err := run.Start(); err != nil {
			t.Fatal(err)
		}
		return run
	}
	// progress waits until a run has got so far, or has ended.
	progress := func(km int, ended <-chan struct{}) {
		// Every fourth round dies among its commits, and the others at any time once they hold the name.
		status := []string{"running", "publishing", "running", "running"}[km%4]
		for db.Value("RETURN EXISTS { (:GraphdistRun {status: $1}) }", status) != true {
			select {
			case <-ended:
				return
			case <-time.After(time.Millisecond):
			}
		}
	}

	mustRun(t, jobOf(t, config.APSP, flagsFor(1)))
	random := testgraph.Random(1)
	for km := 2; km < 2+rounds; km++ {
		flags := flagsFor(km)
		run, ended := start(flags), make(chan struct{})
		go func() {
			_ = run.Wait() // killed, most often
			close(ended)
		}()
		progress(km, ended)
		time.Sleep(time.Duration(random.IntN(80)) * time.Millisecond)
		_ = run.Process.Kill() // fails if the run was too quick
		<-ended

		waitForIdleNeo4j(t, db)
		isPublishing := db.Value("RETURN EXISTS { (:GraphdistRun {status: 'publishing'}) }") == true
		found := cypherRows(db, contents)[0]
		t.Logf("round %d left %q, publishing: %t", km, found, isPublishing)
		if found != whole(km-1) && found != whole(km) && !isPublishing || isPublishing && km%2 == 0 {
			t.Errorf("round %d left %q, between %q and %q; publishing: %t", km, found, whole(km-1), whole(km), isPublishing)
		}

		mustRun(t, jobOf(t, config.APSP, flags))
		wantRows(t, cypherRows(db, contents), whole(km))
		wantRows(t, storedRows(t, db.URL, jobs.Query{Name: "near", Keys: []string{"1", "3"}}), fmt.Sprint("1 3 ", 2*km))
		wantRows(t, cypherRows(db, "MATCH (r:GraphdistRun) WHERE r.status IN ['running', 'publishing'] RETURN r.id"))
	}
}

// waitForIdleNeo4j gives the server time to notice a dead client, and to finish its last commit.
func waitForIdleNeo4j(t *testing.T, db *testneo4j.Database) {
	t.Helper()
	const open = "SHOW TRANSACTIONS YIELD metaData WHERE metaData.graphdist IS NOT NULL RETURN count(*)"
	for deadline := time.Now().Add(time.Minute); db.Value(open) != int64(0); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("a killed run still has a transaction")
		}
	}
}
