//go:build unix

package faults

import (
	"fmt"
	"testing"
	"time"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/conformance"
	"github.com/graphdist/graphdist/internal/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

// neo4jSite keeps each night's edges as a type of relationship.
type neo4jSite struct {
	t     *testing.T
	db    *testneo4j.Database
	store connectors.Store
	// known spares the slow query of all pairs where the stored properties were seen before.
	known map[string]night
}

func newNeo4j(t *testing.T) neo4jSite {
	t.Helper()
	db := testneo4j.Open(t)
	db.Rows("CREATE CONSTRAINT FOR (n:Stop) REQUIRE n.id IS UNIQUE")
	db.Rows("UNWIND range(0, $1 - 1) AS id CREATE (:Stop {id: id})", ringNodes)
	for _, n := range []night{1, 2} {
		db.Rows(fmt.Sprintf(`MATCH (a:Stop) UNWIND range(1, %d) AS step
			MATCH (b:Stop {id: (a.id + step) %% $1}) CREATE (a)-[:NIGHT%[1]d]->(b)`, n), ringNodes)
	}
	store, err := neo4j.OpenStore(t.Context(), connectors.Location{Address: db.URL})
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return neo4jSite{t, db, store, map[string]night{}}
}

func (s neo4jSite) flags(n night) []string {
	return with("--from", s.db.URL, "--nodes", "Stop", "--node-key", "id", "--edges", fmt.Sprint("NIGHT", n), "--layout", "packed")
}

func (s neo4jSite) published() night {
	s.t.Helper()
	// A killed run's last commit may still be under way.
	for deadline := time.Now().Add(patience); s.db.Value("SHOW TRANSACTIONS YIELD transactionId RETURN count(*)") != int64(1); {
		if time.Sleep(20 * time.Millisecond); time.Now().After(deadline) {
			s.t.Fatal("a transaction outlives its run")
		}
	}
	if s.db.Value("MATCH (run:GraphdistRun {status: 'publishing'}) RETURN count(*)") != int64(0) {
		return markedPartial
	}
	stored := fmt.Sprint(s.db.Rows("MATCH (stop:Stop) RETURN properties(stop) ORDER BY stop.id"))
	if _, ok := s.known[stored]; !ok {
		s.known[stored] = s.query()
	}
	return s.known[stored]
}

func (s neo4jSite) query() night {
	s.t.Helper()
	var answer conformance.Answer
	must(s.t, s.store.Query(s.t.Context(), connectors.Lookup{Name: "hops"}, &answer))
	seen := cross{}
	for _, row := range answer.Rows {
		if pair := [2]int64{row[0].(int64), row[1].(int64)}; pair[0] == 0 || pair[1] == 0 {
			seen[pair] = row[2].(int64)
		}
	}
	return seen.night()
}

func (s neo4jSite) inventory() string {
	s.t.Helper()
	return fmt.Sprint("nodes, properties of stops, relationships and open runs: ", s.db.Rows(`
		MATCH (stop:Stop) WITH sum(size(keys(stop))) AS properties
		RETURN COUNT { (n) WHERE NOT n:GraphdistRun }, properties, COUNT { ()-->() },
			COUNT { (run:GraphdistRun) WHERE run.status IN ['running', 'publishing'] }`))
}

func TestKillNeo4j(t *testing.T) {
	s := newNeo4j(t)
	atomic, batched := with("--to", s.db.URL), with("--to", s.db.URL+"?transaction_size=160kB")
	killRepeatedly(t, s, 10, [][]string{batched, atomic})
}
