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

func ExampleGraph_Induced() {
	path, _, err := graph.Build(graph.Edges[int64]{Nodes: 4, Tails: []int32{0, 1, 2}, Heads: []int32{1, 2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	// Leaving out node 1 cuts node 0 off.
	fmt.Println(path.Induced([]int32{0, 2, 3}).Components())
	// Output: [0 1 1] 2
}
