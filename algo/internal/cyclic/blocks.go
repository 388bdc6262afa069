package cyclic

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
)

// none stands for a missing node, block or component.
const none int32 = -1

// frame is a node on the stack of a depth-first search.
type frame struct {
	node int32
	// low is the least preorder number that the node's subtree has an arc to.
	low     int32
	nextArc uint32
}

// membership places a node in the block of the edge to its depth-first parent.
// Every other block at the node hangs below it and has the node as its top.
type membership struct {
	block, number int32
}

// numberMembers numbers the nodes that lie on a cycle, and lists them.
func numberMembers(members []membership, room int) (origin []int32) {
	origin = make([]int32, 0, len(members)+room)
	for node := range members {
		if members[node].block != none {
			members[node].number = int32(len(origin))
			origin = append(origin, int32(node))
		}
	}
	return origin
}

// splitBlocks returns the biconnected components that are no bridges. The copies
// of their tops come after all other nodes.
func splitBlocks[W graph.Length](ctx context.Context, g *graph.Graph[W]) (blocks arcs[W], origin []int32, err error) {
	members, tops, err := findBlocks(ctx, &g.Topology)
	if err != nil {
		return blocks, nil, err
	}
	origin = numberMembers(members, len(tops))
	blocks = emptyArcs(g, len(origin)+len(tops))
	firstTop := int32(len(origin))
	for _, node := range origin {
		block, weights, toTop := members[node].block, g.Weights(node), -1
		top := tops[block]
		for i, head := range g.Neighbors(node) {
			if other := members[head]; other.block == block {
				blocks.add(other.number, weights, i)
			} else if head == top {
				toTop = i
			}
		}
		if toTop >= 0 {
			blocks.add(firstTop+block, weights, toTop)
		}
		blocks.endNode()
	}
	blocks.appendReversed(blocks, firstTop, len(tops))
	return blocks, append(origin, tops...), nil
}

// findBlocks is Hopcroft and Tarjan's depth-first search, on an explicit stack.
func findBlocks(ctx context.Context, g *graph.Topology) (members []membership, tops []int32, err error) {
	offsets, heads := g.CSR()
	members = make([]membership, g.Nodes())
	preorder := make([]int32, g.Nodes()) // from 1
	stack, unplaced := make([]frame, 0, g.Nodes()), make([]int32, 0, g.Nodes())
	var clock int32
	enter := func(node int32) {
		clock++
		preorder[node], members[node].block = clock, none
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
				if err := cancelled(ctx, clock); err != nil {
					return nil, nil, err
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
