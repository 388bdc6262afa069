package main

import (
	"fmt"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/neo4j"
)

func drop(name string) {
	store := harness.Must(neo4j.OpenStore(background, connectors.Location{Address: server().URL}))
	harness.Check(store.Drop(background, name))
	harness.Check(store.Close())
}

func cycles() {
	g, found := store("p2p-Gnutella31.txt.gz", "Gnutella", true)
	if !found {
		return
	}
	var theirs [][]any
	cypherSeconds := harness.Seconds(1, func() {
		theirs = query(`MATCH (a:Gnutella)-[:Gnutella]->(b) MATCH p = shortestPath((b)-[:Gnutella*]->(a))
			WITH a, min(length(p)) + 1 AS length RETURN count(*), sum(length)`, nil)
	})
	ours := g.firstRun(6, "cycles", "ring", "--directed")
	harness.Agree("nodes on a cycle, and their lengths",
		fmt.Sprint(query("MATCH (n:Gnutella) RETURN count(n.ring), sum(n.ring)", nil)), fmt.Sprint(theirs))

	harness.Heading("Directed cycles", "graphdist, stored", "Cypher, counted", "Faster by", "Bar")
	harness.Row("p2p-Gnutella31", phases(ours), harness.Time(cypherSeconds), harness.Ratio(cypherSeconds, ours.Wall), "15×")
}

func allPairs() {
	g, found := store("facebook_combined.txt.gz", "Facebook", false)
	if !found {
		return
	}
	query("CALL gds.graph.project('facebook', 'Facebook', {Facebook: {orientation: 'UNDIRECTED'}})", nil)
	defer query("CALL gds.graph.drop('facebook') YIELD graphName RETURN graphName", nil)
	var theirs [][]any
	gds := harness.Seconds(2, func() {
		theirs = query("CALL gds.allShortestPaths.stream('facebook') YIELD distance RETURN count(*)", nil)
	})
	ours := g.firstRun(6, "apsp", "hops", "--layout", "packed")
	harness.Agree("pairs", ours.Rows, theirs[0][0].(int64))
	sum := query("MATCH (n:Facebook) RETURN sum(reduce(sum = 0, distance IN n.hops | sum + distance))", nil)
	harness.Agree("sum of the stored distances", ours.Sum.String(), fmt.Sprint(sum[0][0]))

	harness.Heading("All pairs", "graphdist, stored", "GDS, counted", "Faster by", "Bar")
	harness.Row("facebook_combined", phases(ours), harness.Time(gds), harness.Ratio(gds, ours.Wall), "4×")
}
