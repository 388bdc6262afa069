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
func ExampleDistances() {
	network, _, err := capacity.NewNetwork(roads, []float64{3.5, 40, 18})
	if err != nil {
		log.Fatal(err)
	}
	steps, err := capacity.Distances(context.Background(), network, []capacity.Pair{{Source: 0, Target: 2}}, algo.Exact())
	if err != nil {
		log.Fatal(err)
	}
	for i, distance := range steps.Distances {
		fmt.Printf("up to %v t: %d km\n", steps.Capacities[i], distance)
	}
	// Output:
	// up to 3.5 t: 10 km
	// up to 18 t: 15 km
}

// Without capacities, the limit is the longest edge that a vehicle can cover in one go.
func ExampleDistances_legs() {
	network, _, err := capacity.NewNetwork(roads, nil)
	if err != nil {
		log.Fatal(err)
	}
	list := []capacity.Pair{{Source: 0, Target: 1}, {Source: 0, Target: 2}}
	steps, err := capacity.Distances(context.Background(), network, list, algo.Exact())
	if err != nil {
		log.Fatal(err)
	}
	for i, distance := range steps.Distances {
		fmt.Printf("to %d with a range of %d: %d km\n", steps.Targets[i], steps.Legs[i], distance)
	}
	// Output:
	// to 1 with a range of 7: 7 km
	// to 2 with a range of 10: 10 km
	// to 2 with a range of 8: 15 km
}

// A method can also give the path of each step.
func ExampleMethodNamed() {
	network, _, err := capacity.NewNetwork(roads, []float64{3.5, 40, 18})
	if err != nil {
		log.Fatal(err)
	}
	method, err := capacity.MethodNamed[int64]("pareto")
	if err != nil {
		log.Fatal(err)
	}
	query := capacity.Query{Pairs: []capacity.Pair{{Source: 0, Target: 2}}}
	err = method.Run(context.Background(), network, query, algo.Options{Paths: true}, func(steps *capacity.Steps[int64]) error {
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
