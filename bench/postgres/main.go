// Command postgres measures whole graphdist commands against pgRouting, and
// the connector against the server's own COPY.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

var background = context.Background()

func main() {
	harness.Main(
		section("Reading", reading),
		section("All pairs", allPairs),
		section("Pair lists", pairLists),
		section("Labels", labels),
		section("Lookups", lookups),
		section("Writing", writing),
	)
}

// database is a section's own scratch database.
type database struct{ *harness.Postgres }

func section(name string, run func(database)) harness.Section {
	return harness.Section{Name: name, Run: func() {
		db := database{harness.NewPostgres()}
		defer db.Close()
		run(db)
	}}
}

// loadPublic makes a public graph the table "edges".
func (db database) loadPublic(file string) (*graph.Graph[int64], bool) {
	path, found := harness.Public(file)
	if !found {
		return nil, false
	}
	g := harness.Load[int64](path, load.Options{})
	db.load(g)
	return g, true
}

func (db database) load(g *graph.Graph[int64]) {
	db.Exec("DROP TABLE IF EXISTS edges")
	db.LoadEdges("edges", g)
}

func powerLaw(nodes int) *graph.Graph[int64] {
	return testgraph.PowerLaw(testgraph.Random(1), nodes, 8*nodes, 2.5).Hops(false)
}

// settle writes out what earlier work left dirty, so that no side pays for another.
func (db database) settle() { harness.Check(db.ExecAsAdmin("CHECKPOINT")) }

// seconds times one piece of work on a settled server.
func (db database) seconds(work func()) float64 {
	db.settle()
	return harness.Seconds(1, work)
}

// graphdist runs a whole command from the table "edges" to a result in the same database.
func (db database) graphdist(command, name string, flags ...string) harness.Outcome {
	db.settle()
	return harness.Graphdist(append([]string{command, "--from", db.URL, "--edges", "edges", "--name", name, "--force", "--max-shrink", "1"}, flags...)...)
}

func (db database) integer(sql string, args ...any) (value int64) {
	db.Scan(fmt.Sprintf(sql, args...), &value)
	return value
}

func (db database) hasPgRouting() bool {
	err := db.ExecAsAdmin("CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE")
	if err != nil {
		log.Printf("left out: %v\nInstall pgRouting on the server: apt-get install postgresql-%d-pgrouting, dnf install pgrouting or brew install pgrouting",
			err, db.integer("SELECT current_setting('server_version_num')::int / 10000"))
	}
	return err == nil
}
