// Command timer times the all-pairs method that its argument names, on the edges
// that it reads as a gob, and prints the time and the tally as JSON. It imports
// only the algorithms, so it is quick to build with other tags.
package main

import (
	"context"
	"encoding/gob"
	"encoding/json"
	"log"
	"math"
	"os"
	"slices"
	"time"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
)

func main() {
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(name string) error {
	const tries = 3
	var edges graph.Edges[int64]
	if err := gob.NewDecoder(os.Stdin).Decode(&edges); err != nil {
		return err
	}
	g, _, err := graph.Build(edges)
	if err != nil {
		return err
	}
	methods := apsp.Methods[int64]()
	method := methods[slices.IndexFunc(methods, func(m apsp.Method[int64]) bool { return m.Name == name })]
	var tally algo.Tally[int64]
	seconds := math.Inf(1)
	for range tries {
		start := time.Now()
		tally, err = method.Matrix(context.Background(), apsp.Arrange(g), algo.Options{}, func(*apsp.Block) error { return nil })
		if err != nil {
			return err
		}
		seconds = min(seconds, time.Since(start).Seconds())
	}
	sum, _ := tally.Sum().Int64()
	return json.NewEncoder(os.Stdout).Encode(map[string]any{"Seconds": seconds, "Count": tally.Count, "Sum": sum})
}
