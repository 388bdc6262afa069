package main

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"os"
	"os/exec"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
)

func withoutAssembly() {
	timer := harness.Scratch("timer-noasm")
	output(nil, "go", "build", "-tags", "noasm", "-o", timer, "./bench/apsp/timer")
	harness.Heading("Graph", "Method", "`noasm` build", "Fastest library", "On all cores", "Ratio")
	for _, c := range append([]contest{social()}, weighted()...) {
		var ours struct {
			Seconds float64
			total
		}
		harness.Check(json.Unmarshal(output(encode(c.graph), timer, c.method), &ours))
		tally := allpairs.Run(c.graph, c.method, algo.Options{})
		sum, _ := tally.Sum().Int64()
		harness.Agree("pairs and sum without assembly", total{tally.Count, sum}, ours.total)
		fastest := c.fastest()
		harness.Row(c.name, "`"+c.method+"`", harness.Time(ours.Seconds), fastest.name, harness.Time(fastest.AllCores),
			harness.Ratio(fastest.AllCores, ours.Seconds))
	}
}

// encode lists every arc, so an undirected edge twice.
func encode(g *graph.Graph[int64]) []byte {
	_, heads := g.CSR()
	edges := graph.Edges[int64]{Nodes: g.Nodes(), Directed: g.Directed(), Heads: heads, Weights: g.ArcWeights()}
	for tail := range int32(g.Nodes()) {
		for range g.Degree(tail) {
			edges.Tails = append(edges.Tails, tail)
		}
	}
	var encoded bytes.Buffer
	harness.Check(gob.NewEncoder(&encoded).Encode(edges))
	return encoded.Bytes()
}

func output(input []byte, program string, args ...string) []byte {
	command := exec.CommandContext(context.Background(), program, args...)
	command.Stdin, command.Stderr = bytes.NewReader(input), os.Stderr
	return harness.Must(command.Output())
}
