package main

import (
	"fmt"
	"runtime"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

func allPairs(db database) {
	var space []string
	if db.HasPgRouting() {
		space = allPairsAgainstPgRouting(db)
		fmt.Println()
	}
	name, _ := db.loadOrGenerate(enron)
	ours := db.graphdist("apsp", "large", "--layout", "packed")
	if name == enron.name {
		harness.Agree("the sum of email-Enron's distances", ours.Sum, "4570129642")
	}
	harness.Heading("Work", "graphdist", "pgRouting", "Ratio")
	if space != nil {
		harness.Row(space...)
	}
	harness.Row(name+", packed, peak memory", harness.Size(ours.PeakMemory), "", "")
	harness.Row(name+", packed, time and space", harness.Time(ours.Wall)+", "+harness.Size(ours.Bytes), "", "")
}

// allPairsAgainstPgRouting prints the times, and returns a row for the space.
func allPairsAgainstPgRouting(db database) (space []string) {
	name, g := db.loadOrGenerate(facebook)
	chosen, packed := db.bestOf(shortTries, "apsp", "chosen"), db.bestOf(tries, "apsp", "packed", "--layout", "packed")
	harness.Heading("Graph", "graphdist", "pgRouting's call", "pgRouting", "Ratio")
	report := func(graph string, ours harness.Outcome, c call, theirs float64) {
		harness.Row(graph, harness.Time(ours.Wall), c.String(), harness.Time(theirs), harness.Ratio(theirs, ours.Wall))
	}

	// This one takes no list of sources, so it can be neither shared nor scaled.
	johnson := call{function: "pgr_johnson", connections: 1, indexed: true, query: func(string) string {
		return "SELECT * FROM pgr_johnson(" + edgesSQL(g) + ", false)"
	}}
	usual := db.timeCall(johnson, g.Nodes())
	db.checkDigest("packed", g.Nodes())
	db.checkDigest("chosen", 100) // labels are slow to read whole
	report(name, chosen, johnson, usual)
	theirSize := db.integer("SELECT pg_total_relation_size('peer.costs0')")

	search := call{function: "pgr_breadthFirstSearch", connections: runtime.NumCPU(), indexed: true, query: func(condition string) string {
		return fmt.Sprintf(`SELECT start_vid, node AS end_vid, agg_cost FROM pgr_breadthFirstSearch(%s,
			ARRAY(SELECT place FROM generate_series(0, %d) place WHERE %s), directed => false) WHERE depth > 0`, edgesSQL(g), g.Nodes()-1, condition)
	}}
	sample := min(400*search.connections, g.Nodes())
	shared := db.scaleCall(search, sample, g.Nodes())
	db.checkDigest("packed", sample)
	report(name, chosen, search, shared)
	report(name+", `--layout packed`", packed, search, shared)
	harness.Lead("All pairs by hops, "+name, "pgRouting", min(usual, shared)/chosen.Wall)

	printPhases(command{name, chosen}, command{name, packed})
	return []string{name + ", space", harness.Size(chosen.Bytes), harness.Size(theirSize), harness.Ratio(float64(theirSize), float64(chosen.Bytes))}
}

// checkDigest holds a result's rows for the first sources to pgRouting's.
func (db database) checkDigest(name string, sources int) {
	const digest = "SELECT sum(hashint8(%s::bigint * 1000000000 + %s * 1000 + %s::bigint)) FROM %s WHERE %[1]s < %[5]d"
	harness.Agree("the digest of "+name, db.integer(digest, "source", "target", "distance", "graphdist."+name, sources),
		db.integer(digest, "start_vid", "end_vid", "agg_cost", "peer.costs", sources))
}
