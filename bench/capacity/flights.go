package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// flightsFile returns the public network, or else a generated one with the same columns.
var flightsFile = sync.OnceValue(func() string {
	if path, found := harness.Public("flights.csv.gz"); found {
		return path
	}
	fmt.Println("\nThe flights are generated.")
	random, text := testgraph.Random(1), []byte("source,target,km,airlines\n")
	sketch := testgraph.PowerLaw(random, 2000, 12000, 2.2)
	for i, tail := range sketch.Tails {
		km, airlines := 100+random.IntN(3000), 1+int(math.Min(random.ExpFloat64(), 9))
		text = fmt.Appendf(text, "%d,%d,%d,%d\n%[2]d,%[1]d,%[3]d,%[4]d\n", tail, sketch.Heads[i], km, airlines)
	}
	path := harness.Scratch("flights.csv")
	harness.Check(os.WriteFile(path, text, 0o600))
	return path
})

// flights is the network as one question sees it.
type flights struct {
	edges graph.Edges[int64]
	// capacities is nil where legs are limited. limits holds the distinct ones of either.
	capacities, limits []float64
	network            *capacity.Network[int64]
}

func (q question) load() flights {
	source := harness.Must(storage.BuiltIn(files.Driver()).OpenSource(context.Background(), storage.Location{Address: flightsFile()}))
	defer func() { harness.Check(source.Close()) }()
	listed := harness.Must(load.Read(context.Background(), load.List{Source: source}, nil,
		load.Options{Directed: true, Weight: "km", Capacity: q.column}))
	f := flights{
		edges:  graph.Edges[int64]{Nodes: listed.Keys.Len(), Directed: true, Tails: listed.Tails, Heads: listed.Heads, Weights: listed.Ints},
		limits: slices.Compact(slices.Sorted(slices.Values(listed.Capacities))),
	}
	if q.column != "km" {
		f.capacities = listed.Capacities
	}
	network, _, err := capacity.NewNetwork(f.edges, f.capacities)
	f.network = harness.Must(network, err)
	return f
}
