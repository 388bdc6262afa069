package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"slices"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// randomPairs writes as many random pairs as the graph has nodes, and returns
// the file's path. A cycles result lists the keys.
func randomPairs(graphFlags []string) string {
	nodesFile, pairsFile := harness.Scratch("nodes.csv"), harness.Scratch("pairs.csv")
	harness.Graphdist(slices.Concat([]string{"cycles", "--max-distance", "0", "--raw-csv", "--to", nodesFile}, graphFlags)...)
	nodes := harness.Must(csv.NewReader(bytes.NewReader(harness.Must(os.ReadFile(nodesFile)))).ReadAll())[1:]
	random := testgraph.Random(1)
	pairs := [][]string{{"source", "target"}}
	for range nodes {
		pairs = append(pairs, []string{nodes[random.IntN(len(nodes))][0], nodes[random.IntN(len(nodes))][0]})
	}
	var text bytes.Buffer
	harness.Check(csv.NewWriter(&text).WriteAll(pairs))
	harness.Check(os.WriteFile(pairsFile, text.Bytes(), 0o600))
	return pairsFile
}
