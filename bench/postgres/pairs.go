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
	if !db.HasPgRouting() {
		return
	}
	harness.Heading("Graph", "Pairs", "graphdist", "pgRouting's call", "pgRouting, scaled", "Ratio")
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
		// mayOvershoot marks a call that can miss the shortest path. The one
		// before it has confirmed graphdist's answers on the same sample.
		mayOvershoot bool
	}{
		{"pgr_dijkstraCost", 1, false},
		{"pgr_dijkstraCost", runtime.NumCPU(), false},
		{"pgr_bdDijkstraCost", runtime.NumCPU(), true},
	} {
		c := call{function: way.function, connections: way.connections, query: func(condition string) string {
			return fmt.Sprintf("SELECT * FROM %s(%s, 'SELECT source, target FROM places WHERE %s', %t)", way.function, edgesSQL(g), condition, g.Directed())
		}}
		sample := min(share*way.connections, pairs)
		theirs := db.scaleCall(c, sample, pairs)
		title := c.String()
		var tooLong int64
		if way.mayOvershoot {
			tooLong = db.countSampled(sample, "agg_cost > distance")
		}
		harness.Agree("sampled pairs with equal answers",
			db.countSampled(sample, "source = target OR distance IS NOT DISTINCT FROM agg_cost"), int64(sample)-tooLong)
		if tooLong > 0 {
			title = fmt.Sprintf("%s; %d of %d answers too long", title, tooLong, sample)
		} else {
			best = min(best, theirs)
		}
		harness.Row(name, strconv.Itoa(pairs), harness.Time(ours.Wall), title, harness.Time(theirs), harness.Ratio(theirs, ours.Wall))
	}
	harness.Lead("Pairs, "+name, "pgRouting", best/ours.Wall)
	return command{name, ours}
}

// countSampled counts the first pairs for which the two sides' answers meet a condition.
func (db database) countSampled(sample int, condition string) int64 {
	return db.integer(`
		SELECT count(DISTINCT place) FROM places JOIN graphdist.trips r USING (source, target)
		LEFT JOIN peer.costs ON (start_vid, end_vid) = (source, target)
		WHERE place < %d AND (%s)`, sample, condition)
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
