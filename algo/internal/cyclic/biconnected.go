package cyclic

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// bfsForest finds biconnected components with a breadth-first search. The textbook
// method is depth first, but there each read of memory must wait for the one
// before, while those of a breadth-first search overlap.
//
// Each node stands for the tree edge to its parent, and a union-find holds sets of
// those edges. Each non-tree edge closes a cycle, and unites the sets of the tree
// edges on it. In the end each set is a biconnected component.
type bfsForest struct {
	g *graph.Topology
	// numbers gives each node's BFS number, which counts from 1 in the order of
	// discovery, or 0 if it has none yet. nodes is its inverse.
	numbers, nodes []int32
	// edges is indexed by BFS number, and end is the next number to give out.
	edges []treeEdge
	end   int32
	// onCycle is the scratch space of unite.
	onCycle []int32
}

// treeEdge is the edge from a node to its parent. Both fields are BFS numbers.
// earlier is the union-find's pointer to an earlier member of the same set. The
// first member of a set points to itself, and its parent is the component's root:
// the node of the component that is nearest to the start of the search.
type treeEdge struct{ parent, earlier int32 }

// findBiconnected finds the biconnected components, leaving out the bridges. It
// returns the component of each node's tree edge, and the root of each component.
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

// grow searches the connected component of root.
//
// A non-tree edge within one set unites nothing. So the nodes of one chosen set may
// skip their remaining edges: an edge to another set is also seen from its other
// end. The chosen set is that of the anchor, the root's neighbour of highest
// degree, because it is the likeliest to hold most nodes.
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

// addChildren numbers the undiscovered nodes among heads, and makes them children
// of the node with the BFS number parent.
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

// find returns the first member of the set that holds a BFS number.
func (f *bfsForest) find(number int32) int32 {
	edges := f.edges
	for earlier := edges[number].earlier; edges[earlier].earlier != earlier; earlier = edges[number].earlier {
		edges[number].earlier = edges[earlier].earlier
		number = edges[earlier].earlier
	}
	return edges[number].earlier
}

// unite merges the sets of the edges on the tree path between two BFS numbers, and
// returns the first member of the merged set.
func (f *bfsForest) unite(a, b int32) int32 {
	sets, first := f.onCycle[:0], a
	for a != b {
		// The node with the later number cannot be an ancestor of the other.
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

// blocks numbers the sets that have more than one edge. A set of one is a bridge.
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
