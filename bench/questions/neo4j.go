package main

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

const neo4jSection = "Neo4j"

type params = map[string]any

type server struct{ *testneo4j.Server }

func (s server) query(cypher string, params params) [][]any {
	return harness.Must(s.Query(background, cypher, params))
}

func inNeo4j() {
	if os.Getenv(testneo4j.Variable) == "" {
		harness.RunBesideNeo4j(neo4jSection, "--gds")
		return
	}
	s := server{harness.Must(testneo4j.Connect(background))}
	defer func() { harness.Check(s.Close()) }()
	harness.Heading("Graph", "graphdist", "GDS", "Ratio", "Without GDS's projection")
	s.compare(facebook(), "Facebook", 5, 5)
	s.compare(enron(), "Enron", tries, 1)
}

// store gives the nodes a label and the key id, and the relationships the label's name as their type.
func (s server) store(g network, label string) {
	s.query("UNWIND range(0, $last) AS id CREATE (:"+label+" {id: id})", params{"last": g.Nodes() - 1})
	s.query("CREATE INDEX FOR (n:"+label+") ON (n.id)", nil)
	s.query("CALL db.awaitIndexes()", nil)
	var edges [][]int64
	for tail := range int32(g.Nodes()) {
		for _, head := range g.Neighbors(tail) {
			if tail < head {
				edges = append(edges, []int64{int64(tail), int64(head)})
			}
		}
	}
	for batch := range slices.Chunk(edges, 20_000) {
		s.query(fmt.Sprintf("UNWIND $rows AS row MATCH (a:%s {id: row[0]}), (b:%[1]s {id: row[1]}) CREATE (a)-[:%[1]s]->(b)", label), params{"rows": batch})
	}
}

// compare lets each try find nodes without the properties that it writes.
func (s server) compare(g network, label string, ourTries, theirTries int) {
	s.store(g, label)
	name := strings.ToLower(label)
	var ours harness.Outcome
	for try := range ourTries {
		if try > 0 {
			harness.Check(harness.Command("drop", name, "--in", s.URL).Run())
		}
		outcome := harness.Graphdist("reach", "--from", s.URL, "--nodes", label, "--node-key", "id", "--edges", label, "--name", name)
		if try == 0 || outcome.Wall < ours.Wall {
			ours = outcome
		}
	}
	project, write := math.Inf(1), math.Inf(1)
	for range theirTries {
		s.query("MATCH (n:"+label+") REMOVE n.closeness, n.harmonic", nil)
		projecting, writing := s.timeGDS(label)
		project, write = min(project, projecting), min(write, writing)
	}

	// GDS divides the harmonic sum by the number of other nodes.
	agreeing := s.query(fmt.Sprintf(`MATCH (n:%s) WHERE abs(n.closeness - coalesce(n.%s_closeness, 0)) < 1e-9
		AND abs(n.harmonic - n.%[2]s_harmonic / $others) < 1e-9 RETURN count(*)`, label, name), params{"others": g.Nodes() - 1})
	harness.Agree("nodes with equal scores", agreeing[0][0].(int64), int64(g.Nodes()))

	theirs := project + write
	harness.Row(g.title, phases(ours), fmt.Sprintf("%s (project %s, compute and write %s)", harness.Time(theirs), harness.Time(project), harness.Time(write)),
		harness.Ratio(theirs, ours.Wall), harness.Ratio(write, ours.Wall))
	harness.Lead("Closeness and harmonic in Neo4j, "+g.title, "GDS", theirs/ours.Wall)
}

func (s server) timeGDS(label string) (project, write float64) {
	const mostThreads = 4 // without a licence
	settings := params{"label": label, "threads": min(runtime.NumCPU(), mostThreads)}
	project = harness.Seconds(1, func() {
		s.query("CALL gds.graph.project($label, $label, {edges: {type: $label, orientation: 'UNDIRECTED'}}, {readConcurrency: $threads})", settings)
	})
	write = harness.Seconds(1, func() {
		s.query("CALL gds.closeness.write($label, {writeProperty: 'closeness', concurrency: $threads})", settings)
		s.query("CALL gds.closeness.harmonic.write($label, {writeProperty: 'harmonic', concurrency: $threads})", settings)
	})
	s.query("CALL gds.graph.drop($label) YIELD graphName RETURN graphName", settings)
	return project, write
}
