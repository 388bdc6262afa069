package cyclic

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// frame is a node on the stack of a depth-first search.
type frame struct {
	node int32
	// low is the least preorder number that the node's subtree has an arc to.
	low     int32
	nextArc uint32
}

// findBlocks finds the biconnected components that are no bridges, by Hopcroft and
// Tarjan's depth-first search on an explicit stack.
func findBlocks(ctx context.Context, g *graph.Topology) (members []membership, tops []int32, err error) {
	offsets, heads := g.CSR()
	members = slices.Repeat([]membership{{block: none}}, g.Nodes())
	preorder := make([]int32, g.Nodes()) // from 1
	stack, unplaced := make([]frame, 0, g.Nodes()), make([]int32, 0, g.Nodes())
	var clock int32
	enter := func(node int32) {
		clock++
		preorder[node] = clock
		stack, unplaced = append(stack, frame{node, clock, offsets[node]}), append(unplaced, node)
	}
	for root := range int32(g.Nodes()) {
		if preorder[root] != 0 {
			continue
		}
		unplaced = unplaced[:0]
		for enter(root); ; {
			top := &stack[len(stack)-1]
			if child := top.advance(heads[:offsets[top.node+1]], preorder); child != none {
				if clock%stepsPerCheck == 0 && ctx.Err() != nil {
					return nil, nil, context.Cause(ctx)
				}
				enter(child)
				continue
			}
			if stack = stack[:len(stack)-1]; len(stack) == 0 {
				break
			}
			parent := &stack[len(stack)-1]
			parent.low = min(parent.low, top.low)
			if top.low < preorder[parent.node] {
				continue
			}
			var block []int32
			if unplaced, block = cutAt(unplaced, top.node); len(block) > 1 {
				for _, node := range block {
					members[node].block = int32(len(tops))
				}
				tops = append(tops, parent.node)
			}
		}
	}
	return members, tops, nil
}

// advance follows the frame's arcs, which end with heads, to the next new node.
func (f *frame) advance(heads, preorder []int32) int32 {
	low := f.low
	for i, head := range heads[f.nextArc:] {
		if preorder[head] == 0 {
			f.low, f.nextArc = low, f.nextArc+uint32(i)+1
			return head
		}
		low = min(low, preorder[head])
	}
	f.low = low
	return none
}

// cutAt splits a stack just below node.
func cutAt(stack []int32, node int32) (below, from []int32) {
	at := len(stack) - 1
	for stack[at] != node {
		at--
	}
	return stack[:at], stack[at:]
}
