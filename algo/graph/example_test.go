package graph_test

import (
	"fmt"
	"log"

	"github.com/graphdist/graphdist/algo/graph"
)

func ExampleBuild() {
	g, dropped, err := graph.Build(graph.Edges[float64]{
		Nodes:   3,
		Tails:   []int32{0, 1, 1},
		Heads:   []int32{1, 2, 0},
		Weights: []float64{2.5, 1, 0.5},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Neighbors(1), g.Weights(1), dropped.Parallel)
	// Output: [0 2] [0.5 1] 1
}
