package main

import (
	"strings"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

var publicGraphs = []struct{ file, flags string }{
	{"karate.mtx", ""},
	{"Ragusa16.mtx", ""},
	{"foodweb-baydry.konect", ""},
	{"transport-relationships.csv", "--weight cost"},
	{"London_tube_lines.csv", "--source 2 --target 3"},
	{"routes.dat.gz", "--source 3 --target 5 --directed"},
	{"flights.csv.gz", "--weight km --directed"},
	{"rome99.gr.gz", ""},
	{"facebook_combined.txt.gz", ""},
	{"ca-GrQc.txt.gz", ""},
	{"soc-sign-bitcoinotc.csv.gz", "--directed"},
	{"wiki-Vote.txt.gz", "--directed"},
	{"email-Enron.txt.gz", ""},
	{"p2p-Gnutella31.txt.gz", "--directed"},
	{"gowalla.txt.gz", ""},
	{"USA-road-d.NY.gr.gz", ""},
	{"paradise.txt.gz", ""},
}

// input is a graph, as the flags that read it.
type input struct {
	name  string
	flags []string
}

// inputs returns the public graphs that are present, and generated ones, to
// which no estimate was fitted.
func inputs() []input {
	var all []input
	for _, g := range publicGraphs {
		if path, found := harness.Public(g.file); found {
			all = append(all, input{strings.TrimSuffix(g.file, ".gz"), append([]string{"--from", path}, strings.Fields(g.flags)...)})
		}
	}
	random := testgraph.Random(2)
	for _, g := range []struct {
		name   string
		sketch testgraph.Sketch
	}{
		{"generated: power law", testgraph.PowerLaw(random, 25000, 150000, 2.4)},
		{"generated: geometric", testgraph.Geometric(random, 6000, 0.025)},
		{"generated: G(2000, 0.1)", testgraph.Gnp(random, 2000, 0.1)},
	} {
		path := harness.Scratch(strings.Fields(g.name)[1] + ".txt")
		harness.WriteEdges(path, g.sketch.Hops(false))
		all = append(all, input{g.name, []string{"--from", path}})
	}
	return all
}
