package main

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// family makes graphs of one shape. The generated ones keep their density as they grow.
type family struct {
	name  string
	build func(nodes int) *graph.Graph[int64]
}

var surveyFamilies = []family{
	{"G(n, 1/3)", func(n int) *graph.Graph[int64] { return testgraph.Gnp(testgraph.Random(1), n, 1.0/3).Hops(false) }},
	{"Power law", func(n int) *graph.Graph[int64] {
		return testgraph.BoundedPowerLaw(testgraph.Random(1), n, n*3370/5000, 0.5).Hops(false)
	}},
}

var families = slices.Concat(surveyFamilies, []family{
	{"Geometric", func(n int) *graph.Graph[int64] { return testgraph.Geometric(testgraph.Random(1), n, 0.15).Hops(false) }},
	{"Cliques", func(n int) *graph.Graph[int64] {
		return testgraph.CliqueChain(testgraph.Random(1), 20, n/20).Hops(false)
	}},
	{"Degree classes", func(n int) *graph.Graph[int64] {
		return testgraph.Beads(testgraph.Random(1), 40, 0.7, n*76/1000, n/1000+2, n*18/1000, n*5/1000).Hops(false)
	}},
	{"Scattered weights", func(n int) *graph.Graph[int64] { return weighted(n, 1, 1_000_000) }},
	{"Similar weights", func(n int) *graph.Graph[int64] { return weighted(n, 1000, 3000) }},
})

func weighted(nodes int, least, most int64) *graph.Graph[int64] {
	random := testgraph.Random(1)
	return testgraph.Build(testgraph.Gnp(random, nodes, 0.05), false, func() int64 { return least + random.Int64N(most-least) })
}

// publicGraphs have one size. The approximations need rome99's streets to run both ways.
func publicGraphs() (found []family) {
	if path, present := harness.Public("facebook_combined.txt.gz"); present {
		found = append(found, family{"facebook", func(int) *graph.Graph[int64] { return harness.Load[int64](path, load.Options{}) }})
	}
	if path, present := harness.Public("rome99.gr.gz"); present {
		found = append(found, family{"rome99", func(int) *graph.Graph[int64] { return harness.Undirected(harness.Load[int64](path, load.Options{})) }})
	}
	return found
}
