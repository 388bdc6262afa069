package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// sampledNodes is how many nodes igraph searches from.
const sampledNodes = 1000

// scores is a library's answer. Seconds is for closeness alone, and 0 if the library was stopped.
type scores struct {
	Seconds             float64
	Closeness, Harmonic []float64
}

func centrality() {
	g := enron()
	reach, apsp := []string{"reach", "--from", g.path}, []string{"apsp", "--from", g.path, "--layout", "packed"}
	written, result := toTable(reach)
	// They take turns, so that a busy spell of the machine falls on both.
	ours, allPairs := math.Inf(1), math.Inf(1)
	var sum float64
	for range 5 {
		outcome := quickest(1, apsp)
		allPairs, sum = min(allPairs, outcome.Seconds.Compute), harness.Must(outcome.Sum.Float64())
		ours = min(ours, quickest(1, reach).Seconds.Compute)
	}
	harness.Agree("the sum of all distances", result.sum("total_distance"), sum)

	fmt.Printf("%s: `reach` computes closeness and harmonic by `%s` in %s. Its peak memory is %s.\n\n", g.title, written.Method, harness.Time(ours), harness.Size(written.PeakMemory))
	harness.Heading("Against", "Its time", "Ratio")
	harness.Row("`apsp --to none`", harness.Time(allPairs), "`reach` takes "+harness.Ratio(ours, allPairs))
	compareLibraries(g, result, ours)
}

// compareLibraries stops a library once it cannot be the fastest.
func compareLibraries(g network, result table, ours float64) {
	const rounding = 1e-9
	sample := newPlaces("sample", testgraph.Random(4).Perm(g.Nodes())[:sampledNodes])
	closeness, harmonic := result.byNode("closeness"), result.byNode("harmonic")
	sampled := func(values []float64) (some []float64) {
		for _, node := range sample.nodes {
			some = append(some, values[node])
		}
		return some
	}
	var igraph scores
	harness.Peer(&igraph, "questions_centrality.py", "igraph", g.path, sample.path)
	agreeClosely("igraph's closeness", sampled(closeness), igraph.Closeness, rounding)
	agreeClosely("igraph's harmonic", sampled(harmonic), igraph.Harmonic, rounding)
	harness.Row(fmt.Sprintf("igraph, closeness alone, scaled from %d random nodes", sampledNodes), harness.Time(igraph.Seconds), harness.Ratio(igraph.Seconds, ours))

	// The others multiply closeness by the share of the nodes that are reached.
	for node, reached := range result.byNode("reached") {
		closeness[node] *= reached / float64(g.Nodes()-1)
	}
	fastest, best := "igraph", igraph.Seconds
	for _, library := range []string{"NetworKit", "rustworkx"} {
		var theirs scores
		harness.Peer(&theirs, "questions_centrality.py", library, g.path, strconv.FormatFloat(best, 'f', 3, 64))
		if theirs.Seconds == 0 {
			harness.Row(library+", closeness alone, stopped", "over "+harness.Time(best), "over "+harness.Ratio(best, ours))
			continue
		}
		agreeClosely(library+"'s closeness", closeness, theirs.Closeness, rounding)
		harness.Row(library+", closeness alone", harness.Time(theirs.Seconds), harness.Ratio(theirs.Seconds, ours))
		if theirs.Seconds < best {
			fastest, best = library, theirs.Seconds
		}
	}
	harness.Lead("Closeness, "+g.title, fastest, best/ours)
}
