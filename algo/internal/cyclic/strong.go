package cyclic

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

// splitStrong returns the strongly connected components of more than one node.
func splitStrong[W graph.Length](ctx context.Context, g *graph.Graph[W]) (components arcs[W], origin []int32, err error) {
	members, err := findStrong(ctx, &g.Topology)
	if err != nil {
		return components, nil, err
	}
	origin = numberMembers(members, 0)
	components = emptyArcs(g, len(origin))
	for _, node := range origin {
		component, weights := members[node].block, g.Weights(node)
		for i, head := range g.Neighbors(node) {
			if other := members[head]; other.block == component {
				components.add(other.number, weights, i)
			}
		}
		components.endNode()
	}
	return components, origin, nil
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
