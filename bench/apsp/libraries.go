package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
)

// library holds a peer's seconds for all sources.
type library struct {
	name              string
	OneCall, AllCores float64
	// The total is that of the sampled sources.
	total
}

// total is the number and the sum of the distances between distinct nodes.
type total struct{ Count, Sum int64 }

func (t *total) add(row []int64) {
	t.Count--
	for _, distance := range row {
		if distance < graph.Infinity[int64]() {
			t.Count++
			t.Sum += distance
		}
	}
}

// timeLibraries also checks their answers from every step-th source against the method's.
func timeLibraries(g *graph.Graph[int64], method string, step int) []library {
	path, direction := harness.Scratch("edges"), "undirected"
	if g.Directed() {
		direction = "directed"
	}
	harness.WriteEdges(path, g)
	var ours total
	for _, row := range allpairs.SampledRows(g, method, algo.Options{}, step) {
		ours.add(row)
	}
	libraries := []library{{name: "igraph"}, {name: "SciPy"}, {name: "NetworKit"}, {name: "rustworkx"}}
	for i := range libraries {
		l := &libraries[i]
		harness.Peer(l, "apsp_distances.py", strings.ToLower(l.name), path, strconv.Itoa(g.Nodes()), direction, strconv.Itoa(step))
		harness.Agree("pairs and sum of "+l.name, ours, l.total)
	}
	return libraries
}

func (c contest) fastest() library {
	return slices.MinFunc(c.libraries(), func(a, b library) int { return cmp.Compare(a.AllCores, b.AllCores) })
}

// compare prints a row for each library, and may note the lead over the fastest.
func (c contest) compare(headline bool) {
	ours := allpairs.Time(c.graph, c.method, algo.Options{}, tries)
	for _, l := range c.libraries() {
		harness.Row(c.name, harness.Time(ours), l.name, harness.Time(l.OneCall), harness.Time(l.AllCores),
			harness.Ratio(l.OneCall, ours), harness.Ratio(l.AllCores, ours))
	}
	if headline {
		harness.Lead(c.work(), c.fastest().name, c.fastest().AllCores/ours)
	}
}

func (c contest) work() string {
	if c.graph.Weighted() {
		return "All pairs by weight, " + c.name
	}
	return "All pairs by hops, " + c.name
}

func comparisonHeading(method string) {
	harness.Heading("Graph", "`"+method+"`", "Library", "One call", "All cores", "Over one call", "Over all cores")
}

func hopsAgainstLibraries() {
	comparisonHeading("bfs")
	social().compare(true)
	if path, found := harness.Public("facebook_combined.txt.gz"); found {
		const step = 4
		newContest("facebook_combined", "bfs", harness.Load[int64](path, load.Options{}), step).compare(true)
	}
}

func weightsAgainstLibraries() {
	comparisonHeading("dijkstra")
	for i, c := range weighted() {
		c.compare(i < 2)
	}
	fmt.Println()
	harness.Heading("Graph", "`hierarchy`")
	for _, c := range weighted() {
		harness.Row(c.name, harness.Time(allpairs.Time(c.graph, "hierarchy", algo.Options{}, 2)))
	}
}
