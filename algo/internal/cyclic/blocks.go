package cyclic

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// forest finds biconnected components during a breadth-first search, whose reads
// of memory overlap where those of a depth-first one cannot. Each node stands for
// the edge to its parent, and each edge outside the tree unites those on its cycle.
type forest struct {
	g *graph.Topology
	// places gives each node's place in the search, from 1, and nodes is its inverse.
	places, nodes []int32
	// links is by place, and end the next place to give out.
	links []link
	end   int32
	// onCycle is the scratch space of unite.
	onCycle []int32
}

// link holds two places: the parent, and an earlier one of the same set. The first
// of a set leads to itself, and its parent is the set's top.
type link struct{ parent, earlier int32 }

// findBlocks finds the biconnected components that are no bridges.
func findBlocks(ctx context.Context, g *graph.Topology) (members []membership, tops []int32, err error) {
	nodes := g.Nodes()
	f := &forest{g: g, places: make([]int32, nodes), nodes: make([]int32, nodes+1), links: make([]link, nodes+1), end: 1}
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
		if f.places[root] == 0 {
			err = f.grow(ctx, root)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	members, tops = f.blocks()
	return members, tops, nil
}

// grow searches root's component. An edge between two nodes of one set unites
// nothing, so the nodes of one set may skip that work. The set of the root's
// busiest neighbour is the likeliest to hold most of them.
func (f *forest) grow(ctx context.Context, root int32) error {
	first := f.end
	f.places[root], f.nodes[first], f.links[first] = first, root, link{0, first}
	f.end++
	f.adopt(first, f.g.Neighbors(root))
	anchor := first + 1
	for place := anchor; place < f.end; place++ {
		if f.g.Degree(f.nodes[place]) > f.g.Degree(f.nodes[anchor]) {
			anchor = place
		}
	}
	for place := first + 1; place < f.end; place++ {
		if place%stepsPerCheck == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		heads, children := f.g.Neighbors(f.nodes[place]), f.end
		if len(heads) == 1 {
			continue
		}
		f.adopt(place, heads)
		for _, head := range heads {
			if other := f.places[head]; other < children && other != f.links[place].parent && f.unite(place, other) == f.find(anchor) {
				break
			}
		}
	}
	return nil
}

// adopt makes the new nodes among heads children of a place.
func (f *forest) adopt(parent int32, heads []int32) {
	places, end := f.places, f.end
	for _, head := range heads {
		if places[head] == 0 {
			places[head], f.nodes[end], f.links[end] = end, head, link{parent, end}
			end++
		}
	}
	f.end = end
}

// find returns the first place of a set.
func (f *forest) find(place int32) int32 {
	links := f.links
	for earlier := links[place].earlier; links[earlier].earlier != earlier; earlier = links[place].earlier {
		links[place].earlier = links[earlier].earlier
		place = links[earlier].earlier
	}
	return links[place].earlier
}

// unite joins the sets on the tree's path between two places, and returns the first of them.
func (f *forest) unite(a, b int32) int32 {
	sets, first := f.onCycle[:0], a
	for a != b {
		// The later place cannot be above the other.
		set := f.find(max(a, b))
		a, b = min(a, b), f.links[set].parent
		sets, first = append(sets, set), min(first, set)
	}
	for _, set := range sets {
		f.links[set].earlier = first
	}
	f.onCycle = sets
	return first
}

// blocks numbers the sets of more than one edge.
func (f *forest) blocks() (members []membership, tops []int32) {
	members = slices.Repeat([]membership{{block: none}}, len(f.places))
	for place := int32(1); place < f.end; place++ {
		first := f.find(place)
		if first == place {
			continue
		}
		leader := &members[f.nodes[first]]
		if leader.block == none {
			leader.block, tops = int32(len(tops)), append(tops, f.nodes[f.links[first].parent])
		}
		members[f.nodes[place]].block = leader.block
	}
	return members, tops
}
