package main

import (
	"context"
	"fmt"
	"log"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// twoMethods looks for a graph on which products wins, among the dense ones that suit it best.
func twoMethods() {
	harness.Heading("Graph", "Stretch", "`pareto`", "`products`", "Rows of `pareto`", "Rows of `products`")
	for _, dense := range []struct{ nodes, longest, capacities int }{{50, 1000, 1000}, {80, 1000, 1000}, {200, 1, 1000}, {400, 1, 10}} {
		net := denseNetwork(dense.nodes, dense.longest, dense.capacities)
		for _, stretch := range []float64{1.1, 1.5} {
			opts := algo.Options{Tolerance: &algo.Tolerance{Stretch: stretch}}
			pareto, products := timeMethod(0, net, opts), timeMethod(1, net, opts)
			if pareto.widest != products.widest {
				log.Panicf("the widest paths' capacities add up to %v by pareto and %v by products", pareto.widest, products.widest)
			}
			harness.Row(fmt.Sprintf("%d nodes, lengths to %d, %d capacities", dense.nodes, dense.longest, dense.capacities),
				fmt.Sprint(stretch), harness.Time(pareto.seconds), harness.Time(products.seconds),
				fmt.Sprint(pareto.rows), fmt.Sprint(products.rows))
		}
	}
}

// denseNetwork has one arc between each two nodes.
func denseNetwork(nodes, longest, capacities int) *capacity.Network[int64] {
	random := testgraph.Random(1)
	sketch := testgraph.Gnp(random, nodes, 1)
	edges := graph.Edges[int64]{Nodes: nodes, Directed: true, Tails: sketch.Tails, Heads: sketch.Heads}
	var limits []float64
	for range sketch.Tails {
		edges.Weights = append(edges.Weights, int64(1+random.IntN(longest)))
		limits = append(limits, float64(random.IntN(capacities)))
	}
	net, _, err := capacity.NewNetwork(edges, limits)
	return harness.Must(net, err)
}

type timing struct {
	seconds, widest float64
	rows            int
}

func timeMethod(method int, net *capacity.Network[int64], opts algo.Options) (t timing) {
	t.seconds = harness.Seconds(1, func() {
		harness.Check(harness.Must(capacity.MethodNamed[int64]([]string{"pareto", "products"}[method])).Run(context.Background(), net, capacity.Query{}, opts,
			func(steps *capacity.Steps[int64]) error {
				t.rows += len(steps.Sources)
				for row, source := range steps.Sources {
					if next := row + 1; next == len(steps.Sources) || steps.Sources[next] != source || steps.Targets[next] != steps.Targets[row] {
						t.widest += steps.Capacities[row]
					}
				}
				return nil
			}))
	})
	return t
}
