// Command neo4j measures graphdist against Cypher, GDS and plain driver code,
// all on one server.
package main

import (
	"context"
	"os"
	"runtime"
	"sync"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

var background = context.Background()

// server is emptied once. Each graph then has a label of its own.
var server = sync.OnceValue(func() *testneo4j.Server { return harness.Must(testneo4j.Connect(background)) })

func main() {
	if os.Getenv(testneo4j.Variable) == "" {
		harness.Check(testneo4j.RunAgainBesideServer(background, "--gds"))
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

// cores is what the server has too, since it runs on this machine.
var cores = runtime.NumCPU()

// shareOfNodes is the condition that gives a session its part of the nodes a.
const shareOfNodes = "a.id % $sessions = $session"

// inSessions does some work once for each core, all at once, with the parameters of [shareOfNodes].
func inSessions(work func(share params) tally) (total tally) {
	parts := make([]tally, cores)
	var sessions sync.WaitGroup
	for session := range cores {
		sessions.Go(func() { parts[session] = work(params{"sessions": cores, "session": session}) })
	}
	sessions.Wait()
	for _, part := range parts {
		total = tally{total.count + part.count, total.sum + part.sum}
	}
	return total
}

// tally stands for a list in any order.
type tally struct{ count, sum int64 }

// tallyOf runs a query that returns a count and a sum.
func tallyOf(cypher string, params params) tally {
	row := query(cypher, params)[0]
	return tally{row[0].(int64), row[1].(int64)}
}
