// Command apsp measures the all-pairs methods against libraries and a plain search.
package main

import (
	"fmt"
	"math"
	"runtime"
	"strconv"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func main() {
	harness.Main(
		harness.Section{Name: "Hops against libraries", Run: hopsAgainstLibraries},
		harness.Section{Name: "Weights against libraries", Run: weightsAgainstLibraries},
		harness.Section{Name: "Dense graphs against a plain search", Run: denseGraphs},
		harness.Section{Name: "Other shapes against a plain search", Run: otherShapes},
		harness.Section{Name: "Threads", Run: threads},
	)
}

const enron = "email-Enron.txt.gz"

var libraries = []string{"igraph", "scipy", "networkit"}

func public(name string, opts load.Options) (*graph.Graph[int64], bool) {
	path, found := harness.Public(name)
	if !found {
		return nil, false
	}
	return harness.Load[int64](path, opts), true
}

// social returns email-Enron, or a generated graph of its size if that is absent.
func social() (string, *graph.Graph[int64]) {
	if g, found := public(enron, load.Options{}); found {
		return "email-Enron", g
	}
	return "power law", testgraph.PowerLaw(testgraph.Random(1), 36_000, 184_000, 2.3).Hops(false)
}

// timeLibraries returns each library's time for all sources, scaled from every
// step-th one, and checks its answers against the method's.
func timeLibraries(g *graph.Graph[int64], method string, step int) (seconds []float64, fastest float64) {
	path, direction := harness.Scratch("edges"), "undirected"
	if g.Directed() {
		direction = "directed"
	}
	harness.WriteEdges(path, g)
	var ours total
	for _, row := range allpairs.SampledRows(g, method, algo.Options{}, step) {
		ours.add(row)
	}
	fastest = math.Inf(1)
	for _, library := range libraries {
		var theirs struct {
			Seconds float64
			total
		}
		harness.Peer(&theirs, "apsp_distances.py", library, path, strconv.Itoa(g.Nodes()), direction, strconv.Itoa(step))
		harness.Agree("pairs and sum of "+library, ours, theirs.total)
		seconds, fastest = append(seconds, theirs.Seconds), min(fastest, theirs.Seconds)
	}
	return seconds, fastest
}

func hopsAgainstLibraries() {
	const step = 32
	name, g := social()
	ours := allpairs.Time(g, "bfs", algo.Options{})
	theirs, fastest := timeLibraries(g, "bfs", step)
	harness.Heading("Graph", "`bfs`", "igraph", "SciPy", "NetworKit", "Over igraph (bar 50×, target 150×)", "Over the fastest (target 50×)")
	harness.Row(name, harness.Time(ours), harness.Time(theirs[0]), harness.Time(theirs[1]), harness.Time(theirs[2]),
		harness.Ratio(theirs[0], ours), harness.Ratio(fastest, ours))
}

func weightsAgainstLibraries() {
	const step = 2
	harness.Heading("Graph", "`dijkstra`", "`hierarchy`", "igraph", "SciPy", "NetworKit", "`dijkstra` over the fastest (target 10×)")
	compare := func(name string, g *graph.Graph[int64]) {
		ours := allpairs.Time(g, "dijkstra", algo.Options{})
		theirs, fastest := timeLibraries(g, "dijkstra", step)
		harness.Row(name, harness.Time(ours), harness.Time(allpairs.Time(g, "hierarchy", algo.Options{})),
			harness.Time(theirs[0]), harness.Time(theirs[1]), harness.Time(theirs[2]), harness.Ratio(fastest, ours))
	}
	if g, found := public("rome99.gr.gz", load.Options{}); found {
		compare("rome99", g)
	}
	if g, found := public("flights.csv.gz", load.Options{Directed: true, Weight: "km"}); found {
		compare("flights", g)
	}
	random := testgraph.Random(1)
	compare("60 × 60 grid", testgraph.Build(testgraph.Grid(60, 60), false, func() int64 { return 1 + random.Int64N(1000) }))
}

func denseGraphs() {
	const nodes, step = 5000, 50
	harness.Heading("Graph", "Method", "Promise", "Time", "Plain search", "Ratio", "Bar", "Mean error", "Largest error")
	for _, c := range []struct {
		name   string
		sketch testgraph.Sketch
	}{
		{"G(5000, 1/3)", testgraph.Gnp(testgraph.Random(1), nodes, 1.0/3)},
		{"power law, α = 0.5", testgraph.BoundedPowerLaw(testgraph.Random(1), nodes, 3480, 0.5)},
	} {
		g := c.sketch.Hops(false)
		truth, plain := allpairs.PlainSearch(g, step)
		row := func(method string, promise algo.Tolerance, bar string) {
			opts := algo.Options{Tolerance: &promise}
			mean, largest := allpairs.Errors(allpairs.SampledRows(g, method, opts, step), truth, promise)
			ours := allpairs.Time(g, method, opts)
			harness.Row(fmt.Sprintf("%s, %d edges", c.name, g.Edges()), "`"+method+"`", promise.String(), harness.Time(ours),
				harness.Time(plain), harness.Ratio(plain, ours), bar, harness.Number(mean), fmt.Sprint(largest))
		}
		row("bfs", algo.Exact(), "400×")
		for _, method := range []string{"dhz-sparse", "dhz-dense"} {
			for additive := 2.0; additive <= 8; additive += 2 {
				row(method, algo.Tolerance{Stretch: 1, Additive: additive}, "100×")
			}
		}
	}
}

func otherShapes() {
	const step = 25
	random := testgraph.Random(1)
	harness.Heading("Graph", "`bfs`", "Plain search", "Ratio")
	for _, c := range []struct {
		name   string
		sketch testgraph.Sketch
	}{
		{"ring of 7,000", testgraph.Ring(7000)},
		{"100 × 100 grid", testgraph.Grid(100, 100)},
		{"chain of 50 cliques of 100", testgraph.CliqueChain(random, 50, 100)},
		{"geometric, 6,000 nodes", testgraph.Geometric(random, 6000, 0.06)},
	} {
		g := c.sketch.Hops(false)
		truth, plain := allpairs.PlainSearch(g, step)
		allpairs.Errors(allpairs.SampledRows(g, "bfs", algo.Options{}, step), truth, algo.Exact())
		ours := allpairs.Time(g, "bfs", algo.Options{})
		harness.Row(c.name, harness.Time(ours), harness.Time(plain), harness.Ratio(plain, ours))
	}
}

func threads() {
	if runtime.GOMAXPROCS(0) < 2 {
		fmt.Println("This machine has one core.")
		return
	}
	harness.Heading("Graph", "Method", "One thread", "Two threads", "Ratio (target 1.8×)")
	compare := func(name, method string, g *graph.Graph[int64]) {
		one, two := allpairs.Time(g, method, algo.Options{Threads: 1}), allpairs.Time(g, method, algo.Options{Threads: 2})
		harness.Row(name, "`"+method+"`", harness.Time(one), harness.Time(two), harness.Ratio(one, two))
	}
	name, g := social()
	compare(name, "bfs", g)
	if g, found := public("rome99.gr.gz", load.Options{}); found {
		compare("rome99", "dijkstra", g)
	}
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
