package reference

import "github.com/graphdist/graphdist/algo/graph"

// AtLimit returns the graph of the edges whose capacity is at least limit or, if
// capacities is nil, whose length is at most limit. It panics on edges that
// [graph.Build] refuses.
func AtLimit[W graph.Length](edges graph.Edges[W], capacities []float64, limit float64) *graph.Graph[W] {
	usable := graph.Edges[W]{Nodes: edges.Nodes, Directed: edges.Directed, Weights: []W{}}
	for i, tail := range edges.Tails {
		length := W(1)
		if edges.Weights != nil {
			length = edges.Weights[i]
		}
		if capacities == nil && float64(length) <= limit || capacities != nil && capacities[i] >= limit {
			usable.Tails = append(usable.Tails, tail)
			usable.Heads = append(usable.Heads, edges.Heads[i])
			usable.Weights = append(usable.Weights, length)
		}
	}
	g, _, err := graph.Build(usable)
	if err != nil {
		panic(err)
	}
	return g
}
