package cyclic

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/strong"
)

// none stands for a missing node or block.
const none int32 = -1

// nodesPerTask is how many nodes one task copies.
const nodesPerTask = 2048

// membership gives a node's block, and its number in the core.
//
// In a directed graph a block is a strongly connected component. In an undirected
// graph it is a biconnected component, and a node can be in several. Its own block
// is then that of the edge to its parent in the [bfsForest]. It is the root of all
// its other blocks, and gets a copy in each.
type membership struct {
	block, number int32
}

// splitComponents returns the disjoint union of the blocks of g, and the node of g
// that each of its nodes stands for. The copies of the blocks' roots come after all
// other nodes.
func splitComponents[W graph.Length](ctx context.Context, g *graph.Graph[W], workers int) (blocks arcs[W], origin []int32, err error) {
	s := splitter[W]{g: g}
	if g.Directed() {
		s.members, err = findStrong(ctx, &g.Topology)
	} else {
		s.members, s.roots, err = findBiconnected(ctx, &g.Topology)
	}
	if err != nil {
		return blocks, nil, err
	}
	s.origin = make([]int32, 0, g.Nodes()+len(s.roots))
	for node := range s.members {
		if s.members[node].block != none {
			s.members[node].number = int32(len(s.origin))
			s.origin = append(s.origin, int32(node))
		}
	}
	if blocks, err = s.copyArcs(ctx, workers); err != nil {
		return blocks, nil, err
	}
	if len(s.roots) > 0 {
		blocks.appendReversed(blocks, int32(len(s.origin)), len(s.roots))
	}
	return blocks, append(s.origin, s.roots...), nil
}

// findStrong finds the strongly connected components of more than one node.
func findStrong(ctx context.Context, g *graph.Topology) ([]membership, error) {
	componentOf, sizes, err := strong.Components(ctx, g)
	members := make([]membership, len(componentOf))
	for node, component := range componentOf {
		if members[node].block = component; sizes[component] == 1 {
			members[node].block = none
		}
	}
	return members, err
}

// splitter copies the arcs that stay inside their blocks.
type splitter[W graph.Length] struct {
	g       *graph.Graph[W]
	members []membership
	// origin lists the nodes that have a block of their own. roots gives the root
	// of each block, and is nil for a directed graph.
	origin, roots []int32
}

// copyArcs copies the arcs in parallel. Each task takes a range of nodes and writes
// from the offset at which their arcs start in g. The gaps between the ranges are
// closed afterwards. That spares a first pass to count the arcs.
func (s *splitter[W]) copyArcs(ctx context.Context, workers int) (arcs[W], error) {
	nodes := len(s.origin)
	a := arcs[W]{offsets: make([]uint32, nodes+1, nodes+len(s.roots)+1), heads: make([]int32, s.g.Arcs())}
	if s.g.Weighted() {
		a.weights = make([]W, s.g.Arcs())
	}
	starts, _ := s.g.CSR()
	err := parallel.Ranges(ctx, workers, nodes, nodesPerTask, func() func(first, end int) error {
		return func(first, end int) error {
			next := starts[s.origin[first]]
			for node := first; node < end; node++ {
				next = s.copyNode(&a, s.origin[node], next)
				a.offsets[node+1] = next
			}
			return nil
		}
	})
	if err != nil {
		return a, err
	}
	for first := 0; first < nodes; first += nodesPerTask {
		ends := a.offsets[first+1 : min(first+nodesPerTask, nodes)+1]
		from, to, last := starts[s.origin[first]], a.offsets[first], ends[len(ends)-1]
		if copy(a.heads[to:], a.heads[from:last]); a.weights != nil {
			copy(a.weights[to:], a.weights[from:last])
		}
		for i := range ends {
			ends[i] -= from - to
		}
	}
	if a.heads = a.heads[:a.offsets[nodes]]; a.weights != nil {
		a.weights = a.weights[:len(a.heads)]
	}
	return a, nil
}

// copyNode writes a node's arcs from next on, and returns where they end.
func (s *splitter[W]) copyNode(a *arcs[W], node int32, next uint32) uint32 {
	members, heads, weights := s.members, a.heads, s.g.Weights(node)
	block, root, toRoot := members[node].block, none, -1
	if s.roots != nil {
		root = s.roots[block]
	}
	add := func(head int32, i int) {
		if heads[next] = head; weights != nil {
			a.weights[next] = weights[i]
		}
		next++
	}
	for i, head := range s.g.Neighbors(node) {
		if other := members[head]; other.block == block {
			add(other.number, i)
		} else if head == root {
			toRoot = i
		}
	}
	if toRoot >= 0 {
		add(int32(len(s.origin))+block, toRoot)
	}
	return next
}
