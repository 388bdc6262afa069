package main

import (
	"fmt"
	"runtime"
	"strconv"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// edgesSQL is the table "edges" as pgRouting takes it.
func edgesSQL(g *graph.Graph[int64]) string {
	cost := "1"
	if g.Weighted() {
		cost = "weight"
	}
	return "'SELECT row_number() OVER () AS id, source, target, " + cost + " AS cost FROM edges'"
}

func allPairs(db database) {
	var space [][]string
	if db.hasPgRouting() {
		space = append(space, allPairsAgainstPgRouting(db))
		fmt.Println()
	}
	name, _ := db.loadOrGenerate(enron)
	ours := db.graphdist("apsp", "large", "--layout", "packed")
	if name == enron.name {
		harness.Agree("the sum of email-Enron's distances", ours.Sum, "4570129642")
	}
	harness.Heading("Work", "graphdist", "pgRouting", "Ratio", "Bar")
	for _, row := range space {
		harness.Row(row...)
	}
	harness.Row(name+", peak memory", harness.Size(ours.PeakMemory), "", "", "under 512 MB")
	harness.Row(name+", time and space", harness.Time(ours.Wall)+", "+harness.Size(ours.Bytes), "", "", "")
}

// allPairsAgainstPgRouting prints the times, and returns a row for the space.
func allPairsAgainstPgRouting(db database) (space []string) {
	name, g := db.loadOrGenerate(facebook)
	ours := db.bestOf(tries, "apsp", "small")
	harness.Heading("Graph", "graphdist", "pgRouting's call", "pgRouting", "Ratio", "Bar", "Target")
	report := func(c call, theirs float64, sources int, bar string) {
		const digest = "SELECT sum(hashint8(%s::bigint * 1000000000 + %s * 1000 + %s::bigint)) FROM %s WHERE %[1]s < %[5]d"
		harness.Agree("the digest of the distances", db.integer(digest, "source", "target", "distance", "graphdist.small", sources),
			db.integer(digest, "start_vid", "end_vid", "agg_cost", "peer.costs", sources))
		harness.Row(name, harness.Time(ours.Wall), c.String(), harness.Time(theirs), harness.Ratio(theirs, ours.Wall), bar, "100×")
	}

	// This one takes no list of sources, so it can be neither shared nor sampled.
	johnson := call{function: "pgr_johnson", connections: 1, indexed: true, query: func(string) string {
		return "SELECT * FROM pgr_johnson(" + edgesSQL(g) + ", false)"
	}}
	report(johnson, db.timeCall(johnson, g.Nodes()), g.Nodes(), "40×")
	theirSize := db.integer("SELECT pg_total_relation_size('peer.costs0')")

	search := call{function: "pgr_breadthFirstSearch", connections: runtime.NumCPU(), indexed: true, query: func(condition string) string {
		return fmt.Sprintf(`SELECT start_vid, node AS end_vid, agg_cost FROM pgr_breadthFirstSearch(%s,
			ARRAY(SELECT place FROM generate_series(0, %d) place WHERE %s), directed => false) WHERE depth > 0`, edgesSQL(g), g.Nodes()-1, condition)
	}}
	sample := min(400*search.connections, g.Nodes())
	report(search, db.scaleCall(search, sample, g.Nodes()), sample, "")
	return []string{name + ", space", harness.Size(ours.Bytes), harness.Size(theirSize), harness.Ratio(float64(theirSize), float64(ours.Bytes)), "50×"}
}

func pairLists(db database) {
	if !db.hasPgRouting() {
		return
	}
	harness.Heading("Graph", "Pairs", "Method", "graphdist", "pgRouting's call", "pgRouting, scaled", "Ratio", "Bar", "Target")
	pairList(db, enron, tries, 250, 1500)
	pairList(db, roads, 1, 50, 50)
}

// pairList gives each of pgRouting's connections a sample of pairs: one size for
// its usual call, and one for its fastest.
func pairList(db database, input publicGraph, tries, usualSample, fastestSample int) {
	name, g := db.loadOrGenerate(input)
	db.Exec("DROP TABLE IF EXISTS trips; CREATE TABLE trips (source int, target int, place int)")
	random, pairs := testgraph.Random(2), g.Nodes()
	harness.Must(db.Conn.CopyFrom(background, pgx.Identifier{"trips"}, []string{"source", "target", "place"},
		pgx.CopyFromSlice(pairs, func(i int) ([]any, error) { return []any{random.IntN(pairs), random.IntN(pairs), i}, nil })))
	db.Exec("VACUUM (FREEZE, ANALYZE) trips")

	flags := []string{"--pairs", "trips", "--directed=" + strconv.FormatBool(g.Directed())}
	if g.Weighted() {
		flags = append(flags, "--weight", "weight")
	}
	ours := db.bestOf(tries, "pairs", "trips", flags...)

	for _, way := range []struct {
		function            string
		connections, sample int
		bar                 string
	}{{"pgr_dijkstraCost", 1, usualSample, "300×"}, {"pgr_bdDijkstraCost", runtime.NumCPU(), fastestSample, ""}} {
		c := call{function: way.function, connections: way.connections, query: func(condition string) string {
			return fmt.Sprintf("SELECT * FROM %s(%s, 'SELECT source, target FROM trips WHERE %s', %t)", way.function, edgesSQL(g), condition, g.Directed())
		}}
		sample := min(way.sample*way.connections, pairs)
		theirs := db.scaleCall(c, sample, pairs)
		harness.Agree("sampled pairs with equal answers", db.integer(`
			SELECT count(DISTINCT place) FROM trips JOIN graphdist.trips r USING (source, target)
			LEFT JOIN peer.costs ON (start_vid, end_vid) = (source, target)
			WHERE place < %d AND (source = target OR distance IS NOT DISTINCT FROM agg_cost)`, sample), int64(sample))
		harness.Row(name, strconv.Itoa(pairs), ours.Method, harness.Time(ours.Wall), c.String(), harness.Time(theirs), harness.Ratio(theirs, ours.Wall), way.bar, "1000×")
	}
}
