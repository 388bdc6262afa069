package apsp_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
)

// Three towns lie on a one-way loop, and a fourth has a road into it but none back.
func ExampleDistances() {
	g, _, err := graph.Build(graph.Edges[float64]{
		Nodes: 4, Directed: true,
		Tails:   []int32{0, 1, 2, 3},
		Heads:   []int32{1, 2, 0, 2},
		Weights: []float64{1.5, 2, 4, 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	distances, err := apsp.Distances(context.Background(), g, algo.Exact())
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range distances {
		fmt.Println(row)
	}
	// Output:
	// [0 1.5 3.5 +Inf]
	// [6 0 2 +Inf]
	// [4 5.5 0 +Inf]
	// [5 6.5 1 0]
}

// path returns the graph 0 – 1 – 2 – 3, ready for the methods.
func path(weights ...int64) *apsp.Arranged[int64] {
	g, _, err := graph.Build(graph.Edges[int64]{Nodes: 4, Tails: []int32{0, 1, 2}, Heads: []int32{1, 2, 3}, Weights: weights})
	if err != nil {
		log.Fatal(err)
	}
	return apsp.Arrange(g)
}

func method(name string) apsp.Method[int64] {
	m, err := apsp.MethodNamed[int64](name)
	if err != nil {
		log.Fatal(err)
	}
	return m
}

// List the pairs of a weighted graph that are at most 8 apart.
func ExampleMethod_Rows() {
	arranged := path(5, 2, 7)
	_, err := method("dijkstra").Rows(context.Background(), arranged, algo.Options{MaxDistance: new(8.0)}, func(rows *apsp.Rows[int64]) error {
		for i, distance := range rows.Distances {
			if source, target := arranged.Order[rows.Sources[i]], arranged.Order[rows.Targets[i]]; source < target {
				fmt.Println(source, target, distance)
			}
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Unordered output:
	// 0 1 5
	// 0 2 7
	// 1 2 2
	// 2 3 7
}

// Find each node's eccentricity from its row of hops.
func ExampleMethod_Matrix() {
	arranged, eccentricities := path(), make([]byte, 4)
	tally, err := method("bfs").Matrix(context.Background(), arranged, algo.Options{}, func(block *apsp.Block) error {
		for i, source := range arranged.Order[block.FirstSource:][:block.Sources] {
			row := block.Cells[i*block.Targets:][:block.Targets] // below 255 hops, block.Width is 1
			eccentricities[source] = slices.Max(row)
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d from %d pairs\n", eccentricities, tally.Count)
	// Output: [3 2 2 3] from 12 pairs
}

func ExampleCountPairs() {
	pairs, err := apsp.CountPairs(context.Background(), path(), algo.Options{MaxDistance: new(2.0)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(pairs)
	// Output: 10
}
