// Command neo4j measures graphdist against Cypher, GDS and plain driver code,
// all on one server.
package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

var background = context.Background()

// server is emptied once. Each graph then has a label of its own.
var server = sync.OnceValue(func() *testneo4j.Server { return harness.Must(testneo4j.Connect(background)) })

func main() {
	if os.Getenv(testneo4j.Variable) == "" {
		beside := exec.CommandContext(background, "scripts/with-neo4j", append([]string{"--gds"}, os.Args...)...)
		beside.Stdout, beside.Stderr = os.Stdout, os.Stderr
		harness.Check(beside.Run())
		return
	}
	harness.Main(
		harness.Section{Name: "Reading", Run: reading},
		harness.Section{Name: "Cycles", Run: cycles},
		harness.Section{Name: "All pairs", Run: allPairs},
		harness.Section{Name: "Relationships", Run: relationships},
		harness.Section{Name: "Labels", Run: labels},
	)
}

type params = map[string]any

func query(cypher string, params params) [][]any {
	return harness.Must(server().Query(background, cypher, params))
}

// batchRows is the size of a hand-written batch.
const batchRows = 20_000

// stored is a public graph, whose nodes have a label and the key id, and whose
// relationships have the label's name as their type.
type stored struct {
	*graph.Graph[int64]
	label string
}

// storeNodes makes the nodes of a public graph, with an index.
func storeNodes(file, label string, directed bool) (stored, bool) {
	path, found := harness.Public(file)
	if !found {
		return stored{}, false
	}
	g := stored{harness.Load[int64](path, load.Options{Directed: directed}), label}
	query("UNWIND range(0, $last) AS id CREATE (:"+label+" {id: id})", params{"last": g.Nodes() - 1})
	query("CREATE INDEX FOR (n:"+label+") ON (n.id)", nil)
	query("CALL db.awaitIndexes()", nil)
	return g, true
}

// store makes the nodes and the relationships of a public graph, an undirected edge once.
func store(file, label string, directed bool) (stored, bool) {
	g, found := storeNodes(file, label, directed)
	if !found {
		return g, false
	}
	var edges [][]int64
	for tail := range int32(g.Nodes()) {
		for _, head := range g.Neighbors(tail) {
			if directed || tail < head {
				edges = append(edges, []int64{int64(tail), int64(head)})
			}
		}
	}
	g.link(edges, "[:"+label+"]")
	return g, true
}

// link is the usual batched UNWIND. Each row starts with the keys of two nodes.
func (g stored) link(rows [][]int64, relationship string) {
	cypher := fmt.Sprintf("UNWIND $rows AS row MATCH (a:%s {id: row[0]}), (b:%[1]s {id: row[1]}) CREATE (a)-%s->(b)", g.label, relationship)
	for batch := range slices.Chunk(rows, batchRows) {
		query(cypher, params{"rows": batch})
	}
}

// graphdist runs a command that writes a result on the graph's nodes.
func (g stored) graphdist(command, name string, flags ...string) harness.Outcome {
	return harness.Graphdist(append([]string{command, "--name", name, "--to", server().URL, "--nodes", g.label, "--node-key", "id"}, flags...)...)
}

// firstRun is the quickest of some whole commands from Neo4j to Neo4j, each
// of which finds no earlier result, and so writes all of its own.
func (g stored) firstRun(tries int, command, name string, flags ...string) (best harness.Outcome) {
	for try := range tries {
		if try > 0 {
			drop(name)
		}
		outcome := g.graphdist(command, name, append(flags, "--from", server().URL, "--edges", g.label)...)
		if try == 0 || outcome.Wall < best.Wall {
			best = outcome
		}
	}
	return best
}

func phases(outcome harness.Outcome) string {
	return fmt.Sprintf("%s (read %s, compute %s, write %s)", harness.Time(outcome.Wall),
		harness.Time(outcome.Seconds.Read), harness.Time(outcome.Seconds.Compute), harness.Time(outcome.Seconds.Write))
}
