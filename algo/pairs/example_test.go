package pairs_test

import (
	"context"
	"fmt"
	"log"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
)

func Example() {
	// One-way roads: 0 → 1 → 2, and a longer one from 0 straight to 2.
	g, _, err := graph.Build(graph.Edges[int64]{
		Nodes: 3, Directed: true, Tails: []int32{0, 1, 0}, Heads: []int32{1, 2, 2}, Weights: []int64{4, 3, 9},
	})
	if err != nil {
		log.Fatal(err)
	}
	query := pairs.Query{Pairs: []pairs.Pair{{Source: 0, Target: 2}, {Source: 2, Target: 0}}}
	exact := pairs.Methods[int64]()[0]
	err = exact.Run(context.Background(), g, query, algo.Options{Paths: true}, func(answers *pairs.Answers[int64]) error {
		for i, pair := range answers.Pairs {
			if answers.Statuses[i] == pairs.OK {
				fmt.Println(pair.Source, "to", pair.Target, "is", answers.Distances[i], "by", answers.Paths[i])
			} else {
				fmt.Println(pair.Source, "to", pair.Target, "has no path")
			}
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 to 2 is 7 by [0 1 2]
	// 2 to 0 has no path
}
