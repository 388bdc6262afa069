// Package through keeps paths from crossing the nodes of --no-through, with methods that
// know nothing of them.
//
// Each such node is split into two copies: one that arcs only leave, and one that arcs only
// enter. Paths start at the first and end at the second. The files of this package wrap each
// job's methods, so that they search the split graph, and are asked and answer in the numbers
// of the original. A nil [Split] wraps nothing.
package through

import (
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// numbering numbers the copies of all nodes. Those of one node are consecutive, so lists stay
// in rising order, ranges stay ranges, and ties between nodes fall the same way.
type numbering struct {
	// split has the nodes with two copies, in rising order.
	split []int32
	// first has each node's first copy, and then the number of copies.
	first []int32
	// original has each copy's node.
	original []int32
}

func newNumbering(nodes int, split []int32) *numbering {
	n := &numbering{split: split, first: make([]int32, nodes+1), original: make([]int32, 0, nodes+len(split))}
	for node := range int32(nodes) {
		if n.original = append(n.original, node); len(split) > 0 && split[0] == node {
			n.original, split = append(n.original, node), split[1:]
		}
		n.first[node+1] = int32(len(n.original))
	}
	return n
}

// start returns the copy that arcs leave, and end the one that they enter.
func (n *numbering) start(node int32) int32 { return n.first[node] }
func (n *numbering) end(node int32) int32   { return n.first[node+1] - 1 }

func (n *numbering) isSplit(node int32) bool { return n.start(node) != n.end(node) }

func (n *numbering) nodeOf(copied int32) int32 { return n.original[copied] }

// lists returns the copies of two lists. If inbound is set, paths lead from targets to sources.
func (n *numbering) lists(sources, targets []int32, inbound bool) (_, _ []int32) {
	if inbound {
		return mapped(sources, n.end), mapped(targets, n.start)
	}
	return mapped(sources, n.start), mapped(targets, n.end)
}

// paths returns paths in the original's numbers.
func (n *numbering) paths(paths [][]int32) [][]int32 {
	return mapped(paths, func(path []int32) []int32 { return mapped(path, n.nodeOf) })
}

// shard converts a shard that is a range of nodes.
func (n *numbering) shard(opts algo.Options) algo.Options {
	if opts.Shard != nil {
		first, end := opts.Shard.Clip(0, int64(len(n.first)-1))
		opts.Shard = &algo.Shard{First: int64(n.first[first]), End: int64(n.first[end]), Shared: opts.Shard.Shared}
	}
	return opts
}

// sums asks about arcs and paths in the original's numbers.
func (n *numbering) sums(opts algo.Options) algo.Options {
	asked := opts.Sums
	if asked == nil {
		return opts
	}
	opts.Sums = new(*asked)
	opts.Sums.AddArc = func(sums []int64, tail, head int32) {
		if tail, head = n.nodeOf(tail), n.nodeOf(head); tail != head {
			asked.AddArc(sums, tail, head)
		}
	}
	if asked.WantsPath != nil {
		opts.Sums.WantsPath = func(first, last int32) bool { return asked.WantsPath(n.nodeOf(first), n.nodeOf(last)) }
	}
	return opts
}

// ownRoute returns the path and the sums from a node to itself, as far as they are asked for.
func ownRoute(node int32, opts algo.Options) (path []int32, sums []int64) {
	if opts.Sums != nil {
		return []int32{node}, make([]int64, opts.Sums.Count)
	}
	if opts.Paths {
		return []int32{node}, nil
	}
	return nil, nil
}

// mapped keeps a nil list apart from an empty one.
func mapped[T any](list []T, convert func(T) T) []T {
	list = slices.Clone(list)
	for i, item := range list {
		list[i] = convert(item)
	}
	return list
}

// Split is a graph with nodes that no path may cross.
type Split[W graph.Length] struct {
	*numbering
	whole *graph.Graph[W]
	// own is the length of the arc from a split node's start to its end, which keeps a way
	// round a cycle from counting as its distance to itself. It is 0, or one hop.
	own W
	// graph is the split graph, which is directed.
	graph *graph.Graph[W]
	// cut serves stored labels, and is built when they first need it.
	cut func() (*cutGraph[W], error)
}

// NewSplit takes the nodes in rising order. It returns nil if there are none.
func NewSplit[W graph.Length](g *graph.Graph[W], nodes []int32) (_ *Split[W], err error) {
	if len(nodes) == 0 {
		return nil, nil
	}
	s := &Split[W]{numbering: newNumbering(g.Nodes(), nodes), whole: g}
	if !g.Weighted() {
		s.own = 1
	}
	edges := newEdges(g, len(s.original), true, int(g.Arcs())+len(nodes))
	eachArc(g, func(tail, head int32, weight W) { addEdge(&edges, s.start(tail), s.end(head), weight) })
	for _, node := range nodes {
		addEdge(&edges, s.start(node), s.end(node), s.own)
	}
	s.cut = sync.OnceValues(s.buildCut)
	s.graph, _, err = graph.Build(edges)
	return s, err
}

// Nodes returns the nodes that no path may cross, in rising order.
func (s *Split[W]) Nodes() []int32 {
	if s == nil {
		return nil
	}
	return s.split
}

// Renumbered returns the split of g, whose node i is order[i] of the receiver's graph.
func (s *Split[W]) Renumbered(g *graph.Graph[W], order []int32) (*Split[W], error) {
	if s == nil {
		return nil, nil
	}
	return NewSplit(g, s.positionsIn(order))
}

// positionsIn returns where a list has split nodes.
func (n *numbering) positionsIn(list []int32) (positions []int32) {
	for i, node := range list {
		if n.isSplit(node) {
			positions = append(positions, int32(i))
		}
	}
	return positions
}

// Bytes returns the memory of the numbers, of the split graph and its reverse, and of the
// graph for labels.
func (s *Split[W]) Bytes() int64 {
	if s == nil {
		return 0
	}
	return 8*int64(len(s.original)) + 3*s.graph.Bytes()
}

// newEdges returns an empty list that has weights if g has.
func newEdges[W graph.Length](g *graph.Graph[W], nodes int, directed bool, room int) graph.Edges[W] {
	edges := graph.Edges[W]{Nodes: nodes, Directed: directed, Tails: make([]int32, 0, room), Heads: make([]int32, 0, room)}
	if g.Weighted() {
		edges.Weights = make([]W, 0, room)
	}
	return edges
}

func addEdge[W graph.Length](edges *graph.Edges[W], tail, head int32, weight W) {
	if edges.Tails, edges.Heads = append(edges.Tails, tail), append(edges.Heads, head); edges.Weights != nil {
		edges.Weights = append(edges.Weights, weight)
	}
}

func eachArc[W graph.Length](g *graph.Graph[W], visit func(tail, head int32, weight W)) {
	for tail := range int32(g.Nodes()) {
		weights := g.Weights(tail)
		for i, head := range g.Neighbors(tail) {
			if weights == nil {
				visit(tail, head, 1)
			} else {
				visit(tail, head, weights[i])
			}
		}
	}
}
