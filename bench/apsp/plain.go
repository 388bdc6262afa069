package main

import (
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func denseGraphs() {
	const nodes, step = 5000, 50
	harness.Heading("Graph", "Method", "Promise", "Time", "Plain search", "Ratio", "Mean error", "Largest error")
	for _, c := range []struct {
		name   string
		sketch testgraph.Sketch
	}{
		{"G(5000, 1/3)", testgraph.Gnp(testgraph.Random(1), nodes, 1.0/3)},
		{"power law, α = 0.5", testgraph.BoundedPowerLaw(testgraph.Random(1), nodes, 3480, 0.5)},
	} {
		g := c.sketch.Hops(false)
		truth, plain := allpairs.PlainSearch(g, step)
		row := func(method string, promise algo.Tolerance) {
			opts := algo.Options{Tolerance: &promise}
			mean, largest := allpairs.Errors(allpairs.SampledRows(g, method, opts, step), truth, promise)
			ours := allpairs.Time(g, method, opts, tries)
			harness.Row(fmt.Sprintf("%s, %d edges", c.name, g.Edges()), "`"+method+"`", promise.String(), harness.Time(ours),
				harness.Time(plain), harness.Ratio(plain, ours), harness.Number(mean), fmt.Sprint(largest))
		}
		row("bfs", algo.Exact())
		for _, method := range []string{"dhz-sparse", "dhz-dense"} {
			for additive := 2.0; additive <= 8; additive += 2 {
				row(method, algo.Tolerance{Stretch: 1, Additive: additive})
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
		ours := allpairs.Time(g, "bfs", algo.Options{}, tries)
		harness.Row(c.name, harness.Time(ours), harness.Time(plain), harness.Ratio(plain, ours))
	}
}
