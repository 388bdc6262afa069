// Package strong finds the strongly connected components of a directed graph
// (Tarjan, "Depth-First Search and Linear Graph Algorithms").
package strong

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

const (
	nodesPerCheck = 1 << 14
	// assigned is the height of a node that already has its component. It is so large
	// that an arc to such a node never lowers a low-link.
	assigned = math.MaxInt32
)

// frame is a node on the stack of the depth-first search.
type frame struct {
	node int32
	// low is Tarjan's low-link: the least height that an arc from the node's subtree
	// leads to.
	low     int32
	nextArc uint32
}

// Components returns each node's component, and each component's number of
// nodes. Arcs only lead to components with equal or lower numbers.
func Components(ctx context.Context, g *graph.Topology) (component, sizes []int32, err error) {
	offsets, heads := g.CSR()
	component = make([]int32, g.Nodes())
	// waiting is Tarjan's stack of the visited nodes that have no component yet. A
	// node's height is its position there, counted from 1, or 0 before its visit.
	height := make([]int32, g.Nodes())
	stack, waiting := make([]frame, 0, g.Nodes()), make([]int32, 0, g.Nodes())
	visited := 0
	enter := func(node int32) {
		waiting, visited = append(waiting, node), visited+1
		height[node] = int32(len(waiting))
		stack = append(stack, frame{node, height[node], offsets[node]})
	}
	for root := range int32(g.Nodes()) {
		if height[root] == 0 {
			enter(root)
		}
		for len(stack) > 0 {
			if visited%nodesPerCheck == 1 && ctx.Err() != nil {
				return nil, nil, context.Cause(ctx)
			}
			top := &stack[len(stack)-1]
			end := offsets[top.node+1]
			arc, low := top.nextArc, top.low
			for ; arc < end && height[heads[arc]] != 0; arc++ {
				low = min(low, height[heads[arc]])
			}
			if arc < end {
				top.nextArc, top.low = arc+1, low
				enter(heads[arc])
				continue
			}
			if stack = stack[:len(stack)-1]; low < height[top.node] {
				parent := &stack[len(stack)-1]
				parent.low = min(parent.low, low)
				continue
			}
			members := waiting[low-1:]
			for _, node := range members {
				component[node], height[node] = int32(len(sizes)), assigned
			}
			waiting, sizes = waiting[:low-1], append(sizes, int32(len(members)))
		}
	}
	return component, sizes, nil
}
