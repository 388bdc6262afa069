package capacity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
)

// roads leads from node 0 to node 2 directly, or by a detour through node 1.
var roads = graph.Edges[int64]{
	Nodes:   3,
	Tails:   []int32{0, 0, 1},
	Heads:   []int32{2, 1, 2},
	Weights: []int64{10, 7, 8},
}

// The direct road bears 3.5 tonnes, so a heavier lorry takes the detour.
func Example() {
	network, _, err := capacity.NewNetwork(roads, []float64{3.5, 40, 18})
	if err != nil {
		log.Fatal(err)
	}
	exact, query := capacity.Methods[int64]()[0], capacity.Query{Pairs: []capacity.Pair{{Source: 0, Target: 2}}}
	err = exact.Run(context.Background(), network, query, algo.Options{Paths: true}, func(steps *capacity.Steps[int64]) error {
		for i, distance := range steps.Distances {
			fmt.Printf("up to %v t: %d km by %v\n", steps.Capacities[i], distance, steps.Paths[i])
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// up to 3.5 t: 10 km by [0 2]
	// up to 18 t: 15 km by [0 1 2]
}

// Without capacities, the limit is the longest edge that a vehicle can cover in one go.
func Example_legs() {
	network, _, err := capacity.NewNetwork(roads, nil)
	if err != nil {
		log.Fatal(err)
	}
	exact, query := capacity.Methods[int64]()[0], capacity.Query{Sources: []int32{0}}
	err = exact.Run(context.Background(), network, query, algo.Options{}, func(steps *capacity.Steps[int64]) error {
		for i, distance := range steps.Distances {
			fmt.Printf("to %d with a range of %d: %d km\n", steps.Targets[i], steps.Legs[i], distance)
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// to 1 with a range of 7: 7 km
	// to 2 with a range of 10: 10 km
	// to 2 with a range of 8: 15 km
}
