package main

import (
	"bytes"
	"fmt"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func labels(db database) {
	harness.Heading("Work", "graphdist", "COPY out and in", "Ratio")
	name, g := db.loadOrGenerate(gowalla)
	ours := db.graphdist("apsp", "social", "--additive", "2", "--method", "labels", "--layout", "labels")
	db.checkDistances("social", g, 2)
	harness.Row(name+", +2, space", harness.Size(ours.Bytes), "", "")
	harness.Row(name+", +2, time and peak memory", harness.Time(ours.Wall)+", "+harness.Size(ours.PeakMemory), "", "")

	g = powerLaw(1_000_000, 8_000_000)
	db.load(g)
	ours = db.graphdist("apsp", "power_law", "--additive", "6")
	db.checkDistances("power_law", g, 6)
	db.Exec("CREATE TABLE again (LIKE edges)")
	theirs := db.seconds(func() {
		var rows bytes.Buffer
		db.copyTo(&rows, "edges", "text")
		harness.Must(db.Conn.PgConn().CopyFrom(background, &rows, "COPY again FROM STDIN"))
	})
	const work = "Power-law, 1M nodes, 8M edges, +6"
	harness.Row(work+", time", harness.Time(ours.Wall), harness.Time(theirs), harness.Ratio(ours.Wall, theirs))
	harness.Row(work+", peak memory", harness.Size(ours.PeakMemory), "", "")
	harness.Row(work+", space", harness.Size(ours.Bytes), "", "")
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
