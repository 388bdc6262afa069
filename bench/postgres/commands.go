package main

import (
	"fmt"
	"strconv"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func allPairs(db database) {
	harness.Heading("Work", "graphdist", "pgRouting", "Ratio", "Bar")
	if _, found := db.loadPublic("facebook_combined.txt.gz"); found && db.hasPgRouting() {
		ours := db.graphdist("apsp", "facebook")
		theirs := db.seconds(func() {
			db.Exec(`CREATE TABLE johnson AS SELECT * FROM pgr_johnson('SELECT source, target, 1 AS cost FROM edges', false);
				CREATE INDEX ON johnson (start_vid, end_vid)`)
		})
		theirSize := db.integer("SELECT pg_total_relation_size('johnson')")
		const digest = "SELECT sum(hashint8(%s::bigint * 1000000000 + %s * 1000 + %s::bigint)) FROM %s"
		harness.Agree("the digest of all pairs", db.integer(digest, "source", "target", "distance", "graphdist.facebook"),
			db.integer(digest, "start_vid", "end_vid", "agg_cost", "johnson"))
		db.Exec("DROP TABLE johnson")
		harness.Row("facebook_combined, time", harness.Time(ours.Wall), harness.Time(theirs), harness.Ratio(theirs, ours.Wall), "40×")
		harness.Row("facebook_combined, space", harness.Size(ours.Bytes), harness.Size(theirSize), harness.Ratio(float64(theirSize), float64(ours.Bytes)), "50×")
	}
	if _, found := db.loadPublic("email-Enron.txt.gz"); found {
		ours := db.graphdist("apsp", "enron", "--layout", "packed")
		harness.Agree("the sum of email-Enron's distances", ours.Sum, "4570129642")
		harness.Row("email-Enron, peak memory", harness.Size(ours.PeakMemory), "", "", "under 512 MB")
		harness.Row("email-Enron, time and space", harness.Time(ours.Wall)+", "+harness.Size(ours.Bytes), "", "", "")
	}
}

func pairLists(db database) {
	if !db.hasPgRouting() {
		return
	}
	harness.Heading("Graph", "Pairs", "Method", "graphdist", "pgRouting, a pair", "pgRouting, scaled", "Ratio", "Bar")
	pairList(db, "email-Enron", ".txt.gz", 500)
	pairList(db, "USA-road-d.NY", ".gr.gz", 150)
}

func pairList(db database, name, extension string, sample int) {
	g, found := db.loadPublic(name + extension)
	if !found {
		return
	}
	db.Exec("DROP TABLE IF EXISTS trips, costs; CREATE TABLE trips (source int, target int, place int)")
	random, pairs := testgraph.Random(2), g.Nodes()
	harness.Must(db.Conn.CopyFrom(background, pgx.Identifier{"trips"}, []string{"source", "target", "place"},
		pgx.CopyFromSlice(pairs, func(i int) ([]any, error) { return []any{random.IntN(pairs), random.IntN(pairs), i}, nil })))
	db.Exec("VACUUM (FREEZE, ANALYZE) trips")

	flags, cost := []string{"--pairs", "trips", "--directed=" + strconv.FormatBool(g.Directed())}, "1"
	if g.Weighted() {
		flags, cost = append(flags, "--weight", "weight"), "weight"
	}
	ours := db.graphdist("pairs", "trips", flags...)

	dijkstra := func(pairs int) float64 {
		return db.seconds(func() {
			db.Exec(fmt.Sprintf(`DROP TABLE IF EXISTS costs; CREATE TABLE costs AS SELECT * FROM pgr_dijkstraCost(
				'SELECT row_number() OVER () AS id, source, target, %s AS cost FROM edges',
				'SELECT source, target FROM trips WHERE place < %d', %t)`, cost, pairs, g.Directed()))
		})
	}
	// pgRouting reads the graph once for a whole list, so that part is not scaled.
	fixed := dijkstra(1)
	each := (dijkstra(sample) - fixed) / float64(sample-1)
	theirs := fixed + each*float64(pairs-1)

	harness.Agree("sampled pairs with equal answers", db.integer(`
		SELECT count(*) FROM trips t JOIN graphdist.trips r USING (source, target) LEFT JOIN costs ON (start_vid, end_vid) = (source, target)
		WHERE place < %d AND (source = target OR distance IS NOT DISTINCT FROM agg_cost)`, sample), int64(sample))
	harness.Row(name, strconv.Itoa(pairs), ours.Method, harness.Time(ours.Wall), harness.Time(each), harness.Time(theirs), harness.Ratio(theirs, ours.Wall), "300×")
}
