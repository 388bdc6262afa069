// Command stopping measures how soon graphdist exits, and its server is idle,
// after a signal or a deadline in each phase of a run.
package main

import (
	"context"
	"os"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

var background = context.Background()

func main() {
	if os.Getenv(testneo4j.Variable) == "" {
		harness.Check(testneo4j.RunAgainBesideServer(background))
		return
	}
	harness.Main(
		harness.Section{Name: "Jobs", Run: inJobs},
		harness.Section{Name: "Files", Run: inFiles},
		harness.Section{Name: "SQLite", Run: inSQLite},
		harness.Section{Name: "Postgres", Run: inPostgres},
		harness.Section{Name: "Neo4j", Run: inNeo4j},
	)
}

// edgeFile writes a graph, with lengths up to 1,000 in a third column, and returns its path.
func edgeFile(name string, sketch testgraph.Sketch) string {
	random, path := testgraph.Random(1), harness.Scratch(name+".txt")
	harness.WriteEdges(path, testgraph.Build(sketch, true, func() int64 { return 1 + random.Int64N(1000) }))
	return path
}
