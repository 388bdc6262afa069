package cycles_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
)

// Three accounts pay each other in a ring, and one of them pays a fourth.
func ExampleShortest() {
	g, _, err := graph.Build(graph.Edges[int64]{
		Nodes: 4, Directed: true,
		Tails: []int32{0, 1, 2, 2},
		Heads: []int32{1, 2, 0, 3},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := cycles.Shortest(context.Background(), g, algo.Exact())
	if err != nil {
		log.Fatal(err)
	}
	for node, length := range result.Lengths {
		if length == graph.Infinity[int64]() {
			fmt.Println(node, "is on no cycle")
		} else {
			fmt.Println(node, "is on", result.Cycle(int32(node)), "of length", length)
		}
	}
	// Output:
	// 0 is on [0 1 2] of length 3
	// 1 is on [1 2 0] of length 3
	// 2 is on [2 0 1] of length 3
	// 3 is on no cycle
}

// Of the methods that keep a tolerance on a graph, run the one predicted to be fastest.
func ExampleMethod_Estimate() {
	g, _, err := graph.Build(graph.Edges[float64]{
		Nodes:   4,
		Tails:   []int32{0, 1, 2, 2, 3},
		Heads:   []int32{1, 2, 0, 3, 0},
		Weights: []float64{1, 1, 0.5, 2, 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Prepared lets the estimates and the run share the work that all of them need.
	ctx, opts := context.Background(), algo.Options{Tolerance: &algo.Tolerance{Stretch: 2}, Prepared: &algo.Prepared{}}
	var fastest cycles.Method[float64]
	least := math.Inf(1)
	for _, method := range cycles.Methods[float64]() {
		cost, err := method.Estimate(ctx, g, opts)
		if errors.Is(err, algo.ErrUnsuitable) {
			continue
		} else if err != nil {
			log.Fatal(err)
		}
		if seconds := cost.Seconds(opts.Workers()); seconds < least {
			fastest, least = method, seconds
		}
	}
	result, err := fastest.Run(ctx, g, opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fastest.Name, result.Lengths)
	// Output: search [2.5 2.5 2.5 4.5]
}
