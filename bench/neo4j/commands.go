package main

import (
	"fmt"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/storage"
)

// graphdist runs a command that writes a result on the graph's nodes.
func (g stored) graphdist(command, name string, flags ...string) harness.Outcome {
	return harness.Graphdist(append([]string{command, "--name", name, "--to", server().URL, "--nodes", g.label, "--node-key", "id"}, flags...)...)
}

// firstRun is the quickest of some whole commands from Neo4j to Neo4j, each
// of which finds no earlier result, and so writes all of its own.
func (g stored) firstRun(tries int, command, name string, flags ...string) (best harness.Outcome) {
	for try := range tries {
		if try > 0 {
			drop(name)
		}
		outcome := g.graphdist(command, name, append(flags, "--from", server().URL, "--edges", g.label)...)
		if try == 0 || outcome.Wall < best.Wall {
			best = outcome
		}
	}
	return best
}

func phases(outcome harness.Outcome) string {
	return fmt.Sprintf("%s (read %s, compute %s, write %s)", harness.Time(outcome.Wall),
		harness.Time(outcome.Seconds.Read), harness.Time(outcome.Seconds.Compute), harness.Time(outcome.Seconds.Write))
}

func drop(name string) {
	store := harness.Must(storage.BuiltIn(neo4j.Driver()).OpenStore(background, storage.Location{Address: server().URL}))
	harness.Check(store.Drop(background, name))
	harness.Check(store.Close())
}

func cycles() {
	g := gnutella.store("Gnutella")
	shortestPaths := func(nodes string) string {
		return "MATCH (a:Gnutella WHERE " + nodes + `)-[:Gnutella]->(b) MATCH p = shortestPath((b)-[:Gnutella*]->(a))
			WITH a, min(length(p)) + 1 AS length RETURN count(*), sum(length)`
	}
	tallyOf(shortestPaths(shareOfNodes), params{"sessions": 8, "session": 0}) // warms the server up
	var alone, shared tally
	oneSession := harness.Seconds(1, func() { alone = tallyOf(shortestPaths("true"), nil) })
	allCores := harness.Seconds(1, func() {
		shared = inSessions(func(share params) tally { return tallyOf(shortestPaths(shareOfNodes), share) })
	})
	ours := g.firstRun(10, "cycles", "ring", "--directed")
	rings := tallyOf("MATCH (n:Gnutella) RETURN count(n.ring), sum(n.ring)", nil)
	harness.Agree("nodes on a cycle, and their lengths", rings, alone)
	harness.Agree("the same, in several sessions", rings, shared)

	fmt.Printf("%s: %d nodes lie on a directed cycle, and their lengths sum to %d.\n\n", g.title, rings.count, rings.sum)
	harness.Heading("Cypher's call", "Cypher, counted", "graphdist, stored", "Faster by")
	compare("One query", oneSession, ours)
	compare(fmt.Sprint(cores, " sessions"), allCores, ours)
	harness.Lead("Cycles, "+g.title+", directed", "Cypher", min(oneSession, allCores)/ours.Wall)
}

func allPairs() {
	g := facebook.store("Facebook")
	query("CALL gds.graph.project('facebook', 'Facebook', {Facebook: {orientation: 'UNDIRECTED'}})", nil)
	defer query("CALL gds.graph.drop('facebook') YIELD graphName RETURN graphName", nil)
	ours := g.firstRun(5, "apsp", "hops", "--layout", "packed")
	sum := query("MATCH (n:Facebook) RETURN sum(reduce(sum = 0, distance IN n.hops | sum + distance))", nil)
	harness.Agree("sum of the stored distances", ours.Sum.String(), fmt.Sprint(sum[0][0]))

	const stream = "CALL gds.allShortestPaths.stream('facebook', $settings) YIELD distance RETURN count(*)"
	// This call also warms the server up.
	theirs := tallyOf(stream+", toInteger(sum(distance))", params{"settings": params{}})
	harness.Agree("pairs, and their distances", tally{ours.Rows, harness.Must(ours.Sum.Int64())}, theirs)
	count := func(settings params) float64 {
		return harness.Seconds(1, func() { harness.Agree("pairs", ours.Rows, query(stream, params{"settings": settings})[0][0].(int64)) })
	}
	const mostThreads = 4 // without a licence
	threads := min(cores, mostThreads)
	byDefault, allCores := count(params{}), count(params{"concurrency": threads})

	fmt.Printf("%s: %d pairs.\n\n", g.title, ours.Rows)
	harness.Heading("GDS's call", "GDS, counted", "graphdist, stored", "Faster by")
	compare("Default settings", byDefault, ours)
	compare(fmt.Sprintf("`concurrency: %d`", threads), allCores, ours)
	harness.Lead("All pairs by hops, "+g.title, "GDS", min(byDefault, allCores)/ours.Wall)
}

func compare(call string, theirs float64, ours harness.Outcome) {
	harness.Row(call, harness.Time(theirs), phases(ours), harness.Ratio(theirs, ours.Wall))
}
