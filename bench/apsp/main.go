// Command apsp measures the all-pairs methods against libraries and a plain search.
package main

import (
	"sync"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// tries is the most runs of which the best counts.
const tries = 5

func main() {
	harness.Main(
		harness.Section{Name: "Hops against libraries", Run: hopsAgainstLibraries},
		harness.Section{Name: "Weights against libraries", Run: weightsAgainstLibraries},
		harness.Section{Name: "Without assembly", Run: withoutAssembly},
		harness.Section{Name: "Threads", Run: threads},
		harness.Section{Name: "Dense graphs against a plain search", Run: denseGraphs},
		harness.Section{Name: "Other shapes against a plain search", Run: otherShapes},
	)
}

// contest is a graph on which an exact method meets the libraries.
type contest struct {
	name, method string
	graph        *graph.Graph[int64]
	// libraries times them on its first call.
	libraries func() []library
}

// newContest has the libraries search from every step-th node.
func newContest(name, method string, g *graph.Graph[int64], step int) contest {
	return contest{name, method, g, sync.OnceValue(func() []library { return timeLibraries(g, method, step) })}
}

// social is email-Enron, or a generated graph of its size if that is absent.
var social = sync.OnceValue(func() contest {
	const step = 64
	if path, found := harness.Public("email-Enron.txt.gz"); found {
		return newContest("email-Enron", "bfs", harness.Load[int64](path, load.Options{}), step)
	}
	return newContest("power law", "bfs", testgraph.PowerLaw(testgraph.Random(1), 36_000, 184_000, 2.3).Hops(false), step)
})

var weighted = sync.OnceValue(func() (contests []contest) {
	const step = 4
	if path, found := harness.Public("rome99.gr.gz"); found {
		contests = append(contests, newContest("rome99", "dijkstra", harness.Load[int64](path, load.Options{}), step))
	}
	if path, found := harness.Public("flights.csv.gz"); found {
		g := harness.Load[int64](path, load.Options{Directed: true, Weight: "km"})
		contests = append(contests, newContest("flights", "dijkstra", g, step))
	}
	return append(contests, newContest("60 × 60 grid", "dijkstra", weightedGrid(60), step))
})

func weightedGrid(side int) *graph.Graph[int64] {
	random := testgraph.Random(1)
	return testgraph.Build(testgraph.Grid(side, side), false, func() int64 { return 1 + random.Int64N(1000) })
}
