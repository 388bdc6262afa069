package girth_test

import (
	"context"
	"fmt"
	"log"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
)

// The square of light edges is shorter than either triangle beside its heavy diagonal.
func ExampleShortest() {
	g, _, err := graph.Build(graph.Edges[int64]{
		Nodes:   4,
		Tails:   []int32{0, 1, 2, 3, 0},
		Heads:   []int32{1, 2, 3, 0, 2},
		Weights: []int64{1, 1, 1, 1, 5},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := girth.Shortest(context.Background(), g, algo.Exact())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Length, result.Cycle)
	// Output: 4 [1 0 3 2]
}

// A method takes options. MaxDistance asks only whether there is a cycle that short.
func ExampleMethodNamed() {
	square, _, err := graph.Build(graph.Edges[int64]{Nodes: 4, Tails: []int32{0, 1, 2, 3}, Heads: []int32{1, 2, 3, 0}})
	if err != nil {
		log.Fatal(err)
	}
	exact, err := girth.MethodNamed[int64]("search")
	if err != nil {
		log.Fatal(err)
	}
	result, err := exact.Run(context.Background(), square, algo.Options{MaxDistance: new(3.0)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("has a triangle:", result.Cycle != nil)
	// Output: has a triangle: false
}
