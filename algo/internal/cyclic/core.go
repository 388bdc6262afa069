// Package cyclic has what the shortest-cycle and girth methods share: the part
// of a graph that lies on cycles, and an exact search of it from one node.
package cyclic

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Core has exactly the cycles of a graph, and nothing that lies on none. It is
// the biconnected or strongly connected components side by side, so a search
// stays in its own. A node that joins several of them has a copy in each.
type Core[W graph.Length] struct {
	Graph *graph.Graph[W]
	// Origin gives the node of the original graph that each node stands for.
	Origin []int32
	// Leader gives the node whose search answers for each node: the first of
	// its chain, or itself. Leaders lists those nodes.
	Leader, Leaders []int32

	// out and in are the arcs of Graph with the long chains cut short.
	out, in arcs[W]
	// chains holds the nodes of each long chain under its leader.
	chains map[int32][]int32
}

// NewCore finds the core of g in linear time.
func NewCore[W graph.Length](ctx context.Context, g *graph.Graph[W]) (*Core[W], error) {
	split := splitBlocks[W]
	if g.Directed() {
		split = splitStrong[W]
	}
	edges, origin, err := split(ctx, g)
	if err != nil {
		return nil, err
	}
	core := &Core[W]{Origin: origin}
	if core.Graph, _, err = graph.Build(edges); err != nil {
		return nil, err
	}
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	core.shortenChains()
	return core, nil
}

// Original returns a cycle of the core in the original graph's numbers.
func (c *Core[W]) Original(cycle []int32) []int32 {
	original := make([]int32, len(cycle))
	for i, node := range cycle {
		original[i] = c.Origin[node]
	}
	return original
}

// Floor returns a length that no cycle through node is below, from its own edges.
func (c *Core[W]) Floor(node int32) W {
	g := c.Graph
	switch {
	case !g.Weighted() && g.Directed():
		return 2
	case !g.Weighted():
		return 3
	case g.Directed():
		return slices.Min(g.Weights(node)) + slices.Min(g.Reverse().Weights(node))
	}
	least, second := graph.Infinity[W](), graph.Infinity[W]()
	for _, weight := range g.Weights(node) {
		least, second = min(least, weight), min(second, max(least, weight))
	}
	return least + second
}

// stepsPerCheck is how often the linear passes look at their context.
const stepsPerCheck = 1 << 16

// cancelled returns the context's error, looking once in many steps.
func cancelled(ctx context.Context, step int32) error {
	if step%stepsPerCheck != 0 {
		return nil
	}
	return context.Cause(ctx)
}

// emptyEdges returns a list with room for all the edges of g.
func emptyEdges[W graph.Length](g *graph.Graph[W], nodes int) graph.Edges[W] {
	edges := graph.Edges[W]{
		Nodes: nodes, Directed: g.Directed(),
		Tails: make([]int32, 0, g.Edges()), Heads: make([]int32, 0, g.Edges()),
	}
	if g.Weighted() {
		edges.Weights = make([]W, 0, g.Edges())
	}
	return edges
}
