package main

import (
	"fmt"
	"math"
	"runtime"
	"strconv"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func pairLists(db database) {
	if !db.hasPgRouting() {
		return
	}
	harness.Heading("Graph", "Pairs", "graphdist", "pgRouting's call", "pgRouting, scaled", "Ratio", "Bar", "Target")
	printPhases(pairList(db, enron, shortTries, 400), pairList(db, roads, 1, 60))
}

// pairList gives each of pgRouting's connections a sample of so many pairs.
func pairList(db database, input publicGraph, tries, share int) command {
	name, g := db.loadOrGenerate(input)
	pairs := g.Nodes()
	db.drawTrips(pairs)
	flags := []string{"--pairs", "trips", "--directed=" + strconv.FormatBool(g.Directed())}
	if g.Weighted() {
		flags = append(flags, "--weight", "weight")
	}
	ours := db.bestOf(tries, "pairs", "trips", flags...)

	best := math.Inf(1)
	for _, way := range []struct {
		function    string
		connections int
		bar         string
	}{{"pgr_dijkstraCost", 1, "300×"}, {"pgr_dijkstraCost", runtime.NumCPU(), ""}, {"pgr_bdDijkstraCost", runtime.NumCPU(), ""}} {
		c := call{function: way.function, connections: way.connections, query: func(condition string) string {
			return fmt.Sprintf("SELECT * FROM %s(%s, 'SELECT source, target FROM places WHERE %s', %t)", way.function, edgesSQL(g), condition, g.Directed())
		}}
		sample := min(share*way.connections, pairs)
		theirs := db.scaleCall(c, sample, pairs)
		harness.Agree("sampled pairs with equal answers", db.integer(`
			SELECT count(DISTINCT place) FROM places JOIN graphdist.trips r USING (source, target)
			LEFT JOIN peer.costs ON (start_vid, end_vid) = (source, target)
			WHERE place < %d AND (source = target OR distance IS NOT DISTINCT FROM agg_cost)`, sample), int64(sample))
		harness.Row(name, strconv.Itoa(pairs), harness.Time(ours.Wall), c.String(), harness.Time(theirs), harness.Ratio(theirs, ours.Wall), way.bar, "1000×")
		best = min(best, theirs)
	}
	harness.Lead("Pairs in Postgres, "+name, "pgRouting", best/ours.Wall)
	return command{name, ours}
}

// drawTrips fills the table "trips" with as many random pairs as there are nodes.
// The table "places" numbers them with each source's pairs together, since
// pgRouting answers those in one search, and a sample must let it.
func (db database) drawTrips(nodes int) {
	db.Exec("DROP TABLE IF EXISTS trips, places; CREATE TABLE trips (source int, target int)")
	random := testgraph.Random(2)
	harness.Must(db.Conn.CopyFrom(background, pgx.Identifier{"trips"}, []string{"source", "target"},
		pgx.CopyFromSlice(nodes, func(int) ([]any, error) { return []any{random.IntN(nodes), random.IntN(nodes)}, nil })))
	db.Exec("CREATE TABLE places AS SELECT *, row_number() OVER (ORDER BY hashint4(source), source, target) - 1 AS place FROM trips")
	db.Exec("VACUUM (FREEZE, ANALYZE) trips, places")
}
