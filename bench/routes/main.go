// Command routes measures what sums along paths add to a pairs job. Start it with bench/run.
package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"strconv"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const (
	trips, tries = 100_000, 5
	// The map's lengths are tenths of a metre.
	lengthsPerKilometre = 10_000
)

func main() { harness.Main(harness.Section{Name: "Trips with two sums", Run: withTwoSums}) }

func roads() (name string, g *graph.Graph[int64]) {
	if path, found := harness.Public("USA-road-d.NY.gr.gz"); found {
		return "USA-road-d.NY", harness.Load[int64](path, load.Options{})
	}
	random := testgraph.Random(1)
	return "A grid", testgraph.Build(testgraph.Grid(300, 300), false, func() int64 { return 100 + random.Int64N(2000) })
}

// height is made up. Along any path, the climbs add up to the difference of two heights.
func height(node int64) int64 { return node * 7919 % 400 }

func writeFiles(g *graph.Graph[int64], edges, pairs string) {
	text := bytes.NewBufferString("source,target,length,km,climb\n")
	for tail := range int32(g.Nodes()) {
		for i, head := range g.Neighbors(tail) {
			length := g.Weights(tail)[i]
			fmt.Fprintf(text, "%d,%d,%d,%.4f,%d\n", tail, head, length, float64(length)/lengthsPerKilometre, height(int64(head))-height(int64(tail)))
		}
	}
	harness.Check(os.WriteFile(edges, text.Bytes(), 0o600))
	text = bytes.NewBufferString("source,target\n")
	random := testgraph.Random(1)
	for range trips {
		fmt.Fprintf(text, "%d,%d\n", random.IntN(g.Nodes()), random.IntN(g.Nodes()))
	}
	harness.Check(os.WriteFile(pairs, text.Bytes(), 0o600))
}

func withTwoSums() {
	name, g := roads()
	edges, pairs := harness.Scratch("edges.csv"), harness.Scratch("trips.csv")
	writeFiles(g, edges, pairs)
	results := [2]string{harness.Scratch("plain.csv"), harness.Scratch("sums.csv")}
	var best [2]harness.Outcome
	for try := range tries {
		for side, flags := range [2][]string{nil, {"--sum", "km,climb"}} {
			outcome := harness.Graphdist(append([]string{"pairs", "--from", edges, "--directed", "--weight", "length", "--pairs", pairs, "--to", results[side]}, flags...)...)
			if try == 0 || outcome.Wall < best[side].Wall {
				best[side] = outcome
			}
		}
	}
	compare(readRows(results[0]), readRows(results[1]))

	harness.Heading("Graph", "Trips", "Sums", "Method", "Read", "Compute", "Whole command", "Peak memory", "Ratio")
	for side, outcome := range best {
		harness.Row(name, fmt.Sprint(outcome.Rows), []string{"none", "two"}[side], "`"+outcome.Method+"`", harness.Time(outcome.Seconds.Read),
			harness.Time(outcome.Seconds.Compute), harness.Time(outcome.Wall), harness.Size(outcome.PeakMemory),
			harness.Ratio(outcome.Wall, best[0].Wall))
	}
}

func readRows(path string) [][]string {
	return harness.Must(csv.NewReader(bytes.NewReader(harness.Must(os.ReadFile(path)))).ReadAll())[1:]
}

// compare wants the same distances in both results, and the sums that follow from each
// row's distance and ends.
func compare(plain, summed [][]string) {
	const source, target, distance, km, climb = 0, 1, 2, 5, 6
	harness.Agree("the rows", len(summed), len(plain))
	for i, row := range summed {
		number := func(column int) int64 { return harness.Must(strconv.ParseInt(row[column], 10, 64)) }
		harness.Agree("a trip", [km]string(row), [km]string(plain[i]))
		harness.Agree("a trip's kilometres", harness.Must(strconv.ParseFloat(row[km], 64)), float64(number(distance))/lengthsPerKilometre)
		harness.Agree("a trip's climb", number(climb), height(number(target))-height(number(source)))
	}
}
