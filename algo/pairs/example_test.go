package pairs_test

import (
	"context"
	"fmt"
	"log"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
)

// roads returns the one-way roads 0 → 1 → 2, and a longer one from 0 straight to 2.
func roads() *graph.Graph[int64] {
	g, _, err := graph.Build(graph.Edges[int64]{
		Nodes: 3, Directed: true, Tails: []int32{0, 1, 0}, Heads: []int32{1, 2, 2}, Weights: []int64{4, 3, 9},
	})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleDistances() {
	list := []pairs.Pair{{Source: 1, Target: 2}, {Source: 0, Target: 2}}
	distances, err := pairs.Distances(context.Background(), roads(), list, algo.Exact())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(distances)
	// Output: [3 7]
}

func ExamplePaths() {
	list := []pairs.Pair{{Source: 0, Target: 2}, {Source: 2, Target: 0}}
	distances, paths, err := pairs.Paths(context.Background(), roads(), list, algo.Exact())
	if err != nil {
		log.Fatal(err)
	}
	for i, pair := range list {
		if distances[i] < graph.Infinity[int64]() {
			fmt.Println(pair.Source, "to", pair.Target, "is", distances[i], "by", paths[i])
		} else {
			fmt.Println(pair.Source, "to", pair.Target, "has no path")
		}
	}
	// Output:
	// 0 to 2 is 7 by [0 1 2]
	// 2 to 0 has no path
}

// A method can also cross two lists of nodes, and stop at a distance limit.
func ExampleMethodNamed() {
	method, err := pairs.MethodNamed[int64]("hierarchy")
	if err != nil {
		log.Fatal(err)
	}
	query, limit := pairs.Query{Sources: []int32{0}, Targets: []int32{1, 2}}, 5.0
	err = method.Run(context.Background(), roads(), query, algo.Options{MaxDistance: &limit}, func(answers *pairs.Answers[int64]) error {
		for i, pair := range answers.Pairs {
			switch answers.Statuses[i] {
			case pairs.OK:
				fmt.Println(pair.Source, "to", pair.Target, "is", answers.Distances[i])
			case pairs.TooFar:
				fmt.Println(pair.Source, "to", pair.Target, "is too far")
			case pairs.Unreachable:
				fmt.Println(pair.Source, "to", pair.Target, "has no path")
			}
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 to 1 is 4
	// 0 to 2 is too far
}
