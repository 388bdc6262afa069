package main

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func labels(db database) {
	harness.Heading("Work", "graphdist", "COPY out and in", "Ratio", "Bar")
	if g, found := db.loadPublic("gowalla.txt.gz"); found {
		ours := db.graphdist("apsp", "gowalla", "--additive", "2", "--method", "labels", "--layout", "labels")
		db.checkDistances("gowalla", g, 2)
		harness.Row("gowalla, +2, space", harness.Size(ours.Bytes), "", "", "under 100 MB")
		harness.Row("gowalla, +2, time and peak memory", harness.Time(ours.Wall)+", "+harness.Size(ours.PeakMemory), "", "", "")
	}

	g := powerLaw(1_000_000)
	db.load(g)
	ours := db.graphdist("apsp", "power_law", "--additive", "6")
	db.checkDistances("power_law", g, 6)
	db.Exec("CREATE TABLE again (LIKE edges)")
	theirs := db.seconds(func() {
		var rows bytes.Buffer
		db.copyTo(&rows, "edges", "text")
		harness.Must(db.Conn.PgConn().CopyFrom(background, &rows, "COPY again FROM STDIN"))
	})
	const work = "Power-law, 1M nodes, 8M edges, +6"
	harness.Row(work+", time", harness.Time(ours.Wall), harness.Time(theirs), harness.Ratio(ours.Wall, theirs), "at most 3×")
	harness.Row(work+", peak memory", harness.Size(ours.PeakMemory), "", "", "under 1 GB")
	harness.Row(work+", space", harness.Size(ours.Bytes), "", "", "")
}

// checkDistances holds a sample of a result, as SQL reads it, to a breadth-first search.
func (db database) checkDistances(name string, g *graph.Graph[int64], additive int64) {
	random := testgraph.Random(3)
	source := int32(random.IntN(g.Nodes()))
	for g.Degree(source) == 0 {
		source++
	}
	hops := map[int32]int64{source: 0}
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g.Neighbors(queue[0]) {
			if _, seen := hops[next]; !seen {
				hops[next], queue = hops[queue[0]]+1, append(queue, next)
			}
		}
	}
	for range 500 {
		target := int32(random.IntN(g.Nodes()))
		stored := db.integer("SELECT coalesce((SELECT distance FROM graphdist.%s WHERE source = %d AND target = %d), 0)", name, source, target)
		truth := hops[target]
		harness.Agree(fmt.Sprintf("%s keeps its promise from %d to %d", name, source, target),
			truth <= stored && stored <= truth+additive && (truth == 0) == (stored == 0), true)
	}
}

func lookups(db database) {
	harness.Heading("Result", "One pair, prepared", "Primary-key lookup", "Ratio", "Bar", "Join, a pair", "One source")
	for _, result := range []struct {
		title, file, layout string
		additive            int64
	}{
		{"facebook_combined, packed", "facebook_combined.txt.gz", "packed", 0},
		{"gowalla, +2 labels", "gowalla.txt.gz", "labels", 2},
		{"gowalla, exact labels", "gowalla.txt.gz", "labels", 0},
	} {
		g, found := db.loadPublic(result.file)
		if !found {
			continue
		}
		db.graphdist("apsp", "hops", "--layout", result.layout, "--additive", fmt.Sprint(result.additive))
		db.checkDistances("hops", g, result.additive)
		const trips = 20_000
		db.Exec(fmt.Sprintf(`DROP TABLE IF EXISTS plain, trips; SELECT setseed(0);
			CREATE TABLE plain (id int PRIMARY KEY, value bigint); INSERT INTO plain SELECT i, i FROM generate_series(0, %d) i;
			CREATE TABLE trips AS SELECT (random() * %[1]d)::int AS source, (random() * %[1]d)::int AS target FROM generate_series(1, %d);
			ANALYZE plain, trips`, g.Nodes()-1, trips))
		db.settle()

		pair := db.timeLookup("SELECT distance FROM graphdist.hops WHERE source = $1 AND target = $2", 2, g.Nodes())
		plain := db.timeLookup("SELECT value FROM plain WHERE id = $1", 1, g.Nodes())
		join := harness.Seconds(2, func() { db.integer("SELECT count(distance) FROM trips JOIN graphdist.hops USING (source, target)") })
		source := harness.Seconds(1, func() { db.integer("SELECT count(*) FROM graphdist.hops WHERE source = 1000 AND distance <= 4") })
		harness.Row(result.title, harness.Time(pair), harness.Time(plain), harness.Ratio(pair, plain), "at most 5×", harness.Time(join/trips), harness.Time(source))
	}
}

// timeLookup returns the mean round trip of a prepared statement, given random keys.
func (db database) timeLookup(sql string, keys, nodes int) float64 {
	const rounds = 5000
	random, args := testgraph.Random(4), make([]any, keys)
	return harness.Seconds(3, func() {
		for range rounds {
			for i := range args {
				args[i] = random.IntN(nodes)
			}
			if err := db.Conn.QueryRow(background, sql, args...).Scan(new(int64)); !errors.Is(err, pgx.ErrNoRows) {
				harness.Check(err)
			}
		}
	}) / rounds
}
