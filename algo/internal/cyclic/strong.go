package cyclic

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

// splitStrong lists the arcs inside the strongly connected components.
func splitStrong[W graph.Length](ctx context.Context, g *graph.Graph[W]) (edges graph.Edges[W], origin []int32, err error) {
	members, err := findStrong(ctx, &g.Topology)
	if err != nil {
		return edges, nil, err
	}
	origin = make([]int32, 0, g.Nodes())
	for node := range members {
		if members[node].block != none {
			members[node].number = int32(len(origin))
			origin = append(origin, int32(node))
		}
	}
	edges = emptyEdges(g, len(origin))
	for _, node := range origin {
		own, weights := members[node], g.Weights(node)
		for i, head := range g.Neighbors(node) {
			if members[head].block != own.block {
				continue
			}
			edges.Tails, edges.Heads = append(edges.Tails, own.number), append(edges.Heads, members[head].number)
			if weights != nil {
				edges.Weights = append(edges.Weights, weights[i])
			}
		}
	}
	return edges, origin, nil
}

// findStrong is Tarjan's depth-first search, on an explicit stack. A component
// is named after its first node, and one of a single node counts as none.
func findStrong(ctx context.Context, g *graph.Topology) ([]membership, error) {
	const placed = math.MaxInt32 // a preorder number that lowers nothing
	offsets, heads := g.CSR()
	members := make([]membership, g.Nodes())
	preorder := make([]int32, g.Nodes()) // from 1
	stack, unplaced := make([]frame, 0, g.Nodes()), make([]int32, 0, g.Nodes())
	var clock int32
	enter := func(node int32) {
		clock++
		preorder[node] = clock
		stack, unplaced = append(stack, frame{node, clock, offsets[node]}), append(unplaced, node)
	}
	for root := range int32(g.Nodes()) {
		if preorder[root] == 0 {
			enter(root)
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if child := top.advance(heads[:offsets[top.node+1]], preorder); child != none {
				if err := cancelled(ctx, clock); err != nil {
					return nil, err
				}
				enter(child)
				continue
			}
			stack = stack[:len(stack)-1]
			if top.low < preorder[top.node] {
				parent := &stack[len(stack)-1]
				parent.low = min(parent.low, top.low)
				continue
			}
			var component []int32
			name := top.node
			if unplaced, component = cutAt(unplaced, top.node); len(component) == 1 {
				name = none
			}
			for _, node := range component {
				members[node].block, preorder[node] = name, placed
			}
		}
	}
	return members, nil
}
