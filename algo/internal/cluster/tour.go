package cluster

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// EulerTour walks round a spanning tree of a connected graph, and cuts that tour
// into segments. A group holds the nodes that one segment is the first to visit. It
// has at most size nodes, and any two are at most diameter hops apart.
func EulerTour(t *graph.Topology, size, diameter int) (groups [][]int32) {
	children := breadthFirstTree(t)
	var group []int32
	// A segment stays in the subtree of its shallowest node, so its range of depths
	// bounds its diameter.
	var shallowest, deepest int
	type visit struct {
		node  int32
		depth int
	}
	for stack := []visit{{0, 0}}; len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		// The tour comes to a new node from its parent.
		shallowest, deepest = min(shallowest, max(next.depth-1, 0)), max(deepest, next.depth)
		if len(group) == size || 2*(deepest-shallowest) > diameter {
			groups, group = append(groups, group), nil
			shallowest, deepest = next.depth, next.depth
		}
		group = append(group, next.node)
		for _, child := range slices.Backward(children[next.node]) {
			stack = append(stack, visit{child, next.depth + 1})
		}
	}
	return append(groups, group)
}

// breadthFirstTree returns the children of each node in a BFS tree. Such a tree is
// shallow, so the nodes in a segment of its tour are close together.
func breadthFirstTree(t *graph.Topology) (children [][]int32) {
	children = make([][]int32, t.Nodes())
	seen, queue := make([]bool, t.Nodes()), make([]int32, 1, t.Nodes())
	seen[0] = true
	for next := 0; next < len(queue) && len(queue) < t.Nodes(); next++ {
		first := len(queue)
		for _, head := range t.Neighbors(queue[next]) {
			if !seen[head] {
				seen[head], queue = true, append(queue, head)
			}
		}
		children[queue[next]] = queue[first:]
	}
	return children
}
