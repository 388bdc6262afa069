package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// A short run is noisy, so the best of a few counts.
const shortRunSeconds, shortRunTries = 0.5, 3

// workload is an undirected graph and two queries, in the files that the command reads.
type workload struct {
	graph *graph.Graph[int64]
	pairs []pairs.Pair
	// The files.
	edges, listed, sources, targets string
}

// newWorkload draws as many distinct pairs as g has nodes, and a cross of the same size.
func newWorkload(g *graph.Graph[int64]) *workload {
	w := &workload{
		graph: g, edges: harness.Scratch("edges.txt"), listed: harness.Scratch("pairs.txt"),
		sources: harness.Scratch("sources.txt"), targets: harness.Scratch("targets.txt"),
	}
	harness.WriteEdges(w.edges, g)
	// An edge list does not name the isolated nodes.
	var known []int32
	random := testgraph.Random(1)
	for _, node := range random.Perm(g.Nodes()) {
		if g.Degree(int32(node)) > 0 {
			known = append(known, int32(node))
		}
	}
	for drawn := map[pairs.Pair]bool{}; len(w.pairs) < g.Nodes(); {
		pair := pairs.Pair{Source: known[random.IntN(len(known))], Target: known[random.IntN(len(known))]}
		if pair.Source != pair.Target && !drawn[pair] {
			drawn[pair], w.pairs = true, append(w.pairs, pair)
		}
	}
	writeLines(w.listed, w.pairs, func(pair pairs.Pair) string { return fmt.Sprintln(pair.Source, pair.Target) })
	side, line := int(math.Sqrt(float64(g.Nodes()))), func(node int32) string { return fmt.Sprintln(node) }
	writeLines(w.sources, known[:side], line)
	writeLines(w.targets, known[side:2*side], line)
	return w
}

func writeLines[T any](path string, items []T, line func(T) string) {
	var text bytes.Buffer
	for _, item := range items {
		text.WriteString(line(item))
	}
	harness.Check(os.WriteFile(path, text.Bytes(), 0o600))
}

// bounds is a row of the result. Only connected pairs have one.
type bounds struct{ distance, lower int64 }

// run runs the whole command, from files to a CSV file, and reads that back.
func (w *workload) run(cross bool, flags ...string) (harness.Outcome, map[pairs.Pair]bounds) {
	result := harness.Scratch("result.csv")
	args := []string{"pairs", "--from", w.edges, "--to", result}
	if w.graph.Weighted() {
		args = append(args, "--weight", "3")
	}
	if cross {
		args = append(args, "--sources", w.sources, "--targets", w.targets)
	} else {
		args = append(args, "--pairs", w.listed)
	}
	args = append(args, flags...)
	outcome := harness.Graphdist(args...)
	for try := 1; try < shortRunTries && outcome.Wall < shortRunSeconds; try++ {
		if again := harness.Graphdist(args...); again.Seconds.Compute < outcome.Seconds.Compute {
			outcome = again
		}
	}

	rows := map[pairs.Pair]bounds{}
	for _, cells := range harness.Must(csv.NewReader(bytes.NewReader(harness.Must(os.ReadFile(result)))).ReadAll())[1:] {
		number := func(column int) int64 { return harness.Must(strconv.ParseInt(cells[column], 10, 64)) }
		if cells[4] == "ok" {
			rows[pairs.Pair{Source: int32(number(0)), Target: int32(number(1))}] = bounds{number(2), number(3)}
		}
	}
	harness.Check(os.Remove(result))
	return outcome, rows
}
