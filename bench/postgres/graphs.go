package main

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// publicGraph is a file of public data, and a generated graph of about its size to use without it.
type publicGraph struct {
	name, extension string
	standIn         string
	generate        func() *graph.Graph[int64]
}

var (
	facebook = publicGraph{"facebook_combined", ".txt.gz", "Power law, 4000 nodes", func() *graph.Graph[int64] { return powerLaw(4000, 88_000) }}
	enron    = publicGraph{"email-Enron", ".txt.gz", "Power law, 36000 nodes", func() *graph.Graph[int64] { return powerLaw(36_000, 184_000) }}
	gowalla  = publicGraph{"gowalla", ".txt.gz", "Power law, 30000 nodes", func() *graph.Graph[int64] { return powerLaw(30_000, 90_000) }}
	roads    = publicGraph{"USA-road-d.NY", ".gr.gz", "Grid, 400 by 400", func() *graph.Graph[int64] {
		random := testgraph.Random(1)
		return testgraph.Build(testgraph.Grid(400, 400), false, func() int64 { return 1 + random.Int64N(1000) })
	}}
)

func powerLaw(nodes, edges int) *graph.Graph[int64] {
	return testgraph.PowerLaw(testgraph.Random(1), nodes, edges, 2.5).Hops(false)
}

// loadOrGenerate makes a public graph, or its stand-in, the table "edges".
func (db database) loadOrGenerate(input publicGraph) (name string, g *graph.Graph[int64]) {
	if path, found := harness.Public(input.name + input.extension); found {
		name, g = input.name, harness.Load[int64](path, load.Options{})
	} else {
		name, g = input.standIn, input.generate()
	}
	db.load(g)
	return name, g
}

func (db database) load(g *graph.Graph[int64]) {
	db.Exec("DROP TABLE IF EXISTS edges")
	db.LoadEdges("edges", g)
}
