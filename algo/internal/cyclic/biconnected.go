package cyclic

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// bfsForest finds biconnected components during a breadth-first search, whose reads
// of memory overlap where those of a depth-first one cannot. Each node stands for
// the edge to its parent, and each edge outside the tree unites those on its cycle.
type bfsForest struct {
	g *graph.Topology
	// numbers gives each node's place in the search, from 1, and nodes is its inverse.
	numbers, nodes []int32
	// edges is by place, and end the next place to give out.
	edges []treeEdge
	end   int32
	// onCycle is the scratch space of unite.
	onCycle []int32
}

// treeEdge holds two places: the parent, and an earlier one of the same set. The first
// of a set leads to itself, and its parent is the set's top.
type treeEdge struct{ parent, earlier int32 }

// findBiconnected finds the biconnected components that are no bridges.
func findBiconnected(ctx context.Context, g *graph.Topology) (members []membership, roots []int32, err error) {
	nodes := g.Nodes()
	f := &bfsForest{g: g, numbers: make([]int32, nodes), nodes: make([]int32, nodes+1), edges: make([]treeEdge, nodes+1), end: 1}
	busiest := int32(0)
	for node := range int32(nodes) {
		if g.Degree(node) > g.Degree(busiest) {
			busiest = node
		}
	}
	for root := busiest; f.end <= int32(nodes) && err == nil; root++ {
		if int(root) == nodes {
			root = 0
		}
		if f.numbers[root] == 0 {
			err = f.grow(ctx, root)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	members, roots = f.blocks()
	return members, roots, nil
}

// grow searches root's component. An edge between two nodes of one set unites
// nothing, so the nodes of one set may skip that work. The set of the root's
// busiest neighbour is the likeliest to hold most of them.
func (f *bfsForest) grow(ctx context.Context, root int32) error {
	first := f.end
	f.numbers[root], f.nodes[first], f.edges[first] = first, root, treeEdge{0, first}
	f.end++
	f.addChildren(first, f.g.Neighbors(root))
	anchor := first + 1
	for number := anchor; number < f.end; number++ {
		if f.g.Degree(f.nodes[number]) > f.g.Degree(f.nodes[anchor]) {
			anchor = number
		}
	}
	for number := first + 1; number < f.end; number++ {
		if number%stepsPerCheck == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		heads, children := f.g.Neighbors(f.nodes[number]), f.end
		if len(heads) == 1 {
			continue
		}
		f.addChildren(number, heads)
		for _, head := range heads {
			if other := f.numbers[head]; other < children && other != f.edges[number].parent && f.unite(number, other) == f.find(anchor) {
				break
			}
		}
	}
	return nil
}

// addChildren makes the new nodes among heads children of a place.
func (f *bfsForest) addChildren(parent int32, heads []int32) {
	numbers, end := f.numbers, f.end
	for _, head := range heads {
		if numbers[head] == 0 {
			numbers[head], f.nodes[end], f.edges[end] = end, head, treeEdge{parent, end}
			end++
		}
	}
	f.end = end
}

// find returns the first place of a set.
func (f *bfsForest) find(number int32) int32 {
	edges := f.edges
	for earlier := edges[number].earlier; edges[earlier].earlier != earlier; earlier = edges[number].earlier {
		edges[number].earlier = edges[earlier].earlier
		number = edges[earlier].earlier
	}
	return edges[number].earlier
}

// unite joins the sets on the tree's path between two places, and returns the first of them.
func (f *bfsForest) unite(a, b int32) int32 {
	sets, first := f.onCycle[:0], a
	for a != b {
		// The later place cannot be above the other.
		set := f.find(max(a, b))
		a, b = min(a, b), f.edges[set].parent
		sets, first = append(sets, set), min(first, set)
	}
	for _, set := range sets {
		f.edges[set].earlier = first
	}
	f.onCycle = sets
	return first
}

// blocks numbers the sets of more than one edge.
func (f *bfsForest) blocks() (members []membership, roots []int32) {
	members = slices.Repeat([]membership{{block: none}}, len(f.numbers))
	for number := int32(1); number < f.end; number++ {
		first := f.find(number)
		if first == number {
			continue
		}
		member := &members[f.nodes[first]]
		if member.block == none {
			member.block, roots = int32(len(roots)), append(roots, f.nodes[f.edges[first].parent])
		}
		members[f.nodes[number]].block = member.block
	}
	return members, roots
}
