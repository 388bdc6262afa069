// Command reading measures how fast, and in how little memory, a text edge list
// becomes a graph.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
)

var size = flag.Int("edges", 10_000_000, "edges of the generated lists; Text reads a fifth as many, and Growth also ten times as many")

func main() {
	if len(os.Args) > 1 && os.Args[1] == childCommand {
		child(os.Args[2:])
		return
	}
	harness.Main(
		harness.Section{Name: "Text", Run: againstIgraph},
		harness.Section{Name: "Memory", Run: memory},
		harness.Section{Name: "Growth", Run: growth},
	)
}

func againstIgraph() {
	const headline = "Text keys"
	harness.Heading("List", "Edges", "graphdist", "igraph", "Ratio")
	if path, found := harness.Public("gowalla.txt.gz"); found {
		plain := harness.Scratch("gowalla.txt")
		harness.WriteEdges(plain, harness.Load[int64](path, load.Options{}))
		harness.Lead("Reading gowalla", "igraph", compare("Gowalla", plain, false))
	}
	for _, list := range []list{
		{"Integer keys", *size / 5, counted, false},
		{headline, *size / 5, named, false},
		{"UUID keys", *size / 5, uuids, false},
		{"Text keys, weights", *size / 5, named, true},
	} {
		if ratio := compare(list.name, list.write(), list.weighted); list.name == headline {
			harness.Lead("Reading text keys", "igraph", ratio)
		}
	}
}

func compare(name, path string, weighted bool) (ratio float64) {
	ours := bestOfThree(func() outcome { return measure(path, false, weighted) })
	theirs := bestOfThree(func() (got outcome) {
		harness.Peer(&got, "reading_igraph.py", path)
		return got
	})
	harness.Agree(name+", nodes", ours.Nodes, theirs.Nodes)
	harness.Agree(name+", edges", ours.Edges, theirs.Edges)
	harness.Row(name, fmt.Sprint(ours.Edges), harness.Time(ours.Seconds), harness.Time(theirs.Seconds),
		harness.Ratio(theirs.Seconds, ours.Seconds))
	return theirs.Seconds / ours.Seconds
}

func bestOfThree(try func() outcome) outcome {
	return slices.MinFunc([]outcome{try(), try(), try()}, func(a, b outcome) int { return cmp.Compare(a.Seconds, b.Seconds) })
}

func memory() {
	harness.Heading("List", "Direction", "Edges", "Nodes", "Peak", "Bytes an edge")
	for _, list := range []list{
		{"Keys from 0", *size, counted, false},
		{"64-bit keys", *size, scattered, false},
		{"Keys from 0, weights", *size, counted, true},
	} {
		path := list.write()
		for _, direction := range []string{"directed", "undirected"} {
			got := measure(path, direction == "directed", list.weighted)
			edges := int64(list.edges)
			harness.Row(list.name, direction, fmt.Sprint(edges), fmt.Sprint(got.Nodes), harness.Size(got.Peak),
				harness.Number(float64(got.Peak)/float64(edges)))
		}
	}
}

func growth() {
	small, large := list{edges: *size, key: counted}, list{edges: 10 * *size, key: counted}
	before := measure(small.write(), false, false)
	after := measure(large.write(), false, false)
	harness.Heading("Measure", fmt.Sprint(small.edges, " edges"), fmt.Sprint(large.edges, " edges"), "Growth")
	for _, step := range []struct {
		name          string
		before, after float64
	}{
		{"Reading", before.Reading, after.Reading},
		{"Reading and building", before.Seconds, after.Seconds},
	} {
		harness.Row(step.name, harness.Time(step.before), harness.Time(step.after), harness.Ratio(step.after, step.before))
	}
	harness.Row("Peak memory", harness.Size(before.Peak), harness.Size(after.Peak), harness.Ratio(float64(after.Peak), float64(before.Peak)))
}
