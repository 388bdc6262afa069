package cycles

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// tree is a shortest-path tree that is grown out to some radius. Growing it is the
// first half of the routine that the undirected approximations share (Definition
// 5.1). The second half is [tree.recordFundamentalCycles].
type tree[W graph.Length] struct {
	// open, if set, says which nodes may join the tree.
	open func(node int32) bool
	// cells, if set, adds the edges at the source's Voronoi cell to the graph
	// searched.
	cells *voronoi[W]

	// nodes are in the order of their distances, and volume is the sum of their degrees.
	nodes  []treeNode[W]
	volume int

	g      *graph.Graph[W]
	search *search.Search[W]
	source int32
	// waiting is a node that the search has settled but that was beyond the last
	// radius, or noNode. It is the next to join.
	waiting int32
	slots   []int32 // each node's index in nodes, plus one
	cover   edgeCover[W]
}

// treeNode refers to other nodes by their index in the tree.
type treeNode[W graph.Length] struct {
	node, depth int32
	// jump is a skew-binary jump pointer: an ancestor chosen so that any other
	// ancestor is O(log n) steps away.
	parent, jump int32
	// toParent and toJump are the lengths of the tree paths up to those two. They
	// could be had by subtracting distances from the source, but then a short real
	// length would be lost in the rounding of long ones.
	toParent, toJump W
}

const noNode int32 = -1

func newTree[W graph.Length](g *graph.Graph[W]) *tree[W] {
	return &tree[W]{g: g, search: search.New(g), slots: make([]int32, g.Nodes())}
}

func (t *tree[W]) start(source int32) {
	for _, n := range t.nodes {
		t.slots[n.node] = 0
	}
	t.nodes, t.volume, t.source, t.waiting = t.nodes[:0], 0, source, noNode
	t.search.Start(source)
}

// growTo adds every open node within radius, unless ctx ends first.
func (t *tree[W]) growTo(ctx context.Context, radius W) {
	for ctx.Err() == nil {
		node, ok := t.waiting, true
		if node == noNode {
			node, ok = t.search.Next()
		}
		t.waiting = noNode
		switch {
		case !ok:
			return
		case t.search.Distance[node] > radius:
			t.waiting = node
			return
		case t.open == nil || t.open(node):
			t.attach(node)
			t.expand(node)
		}
	}
}

func (t *tree[W]) attach(node int32) {
	added := treeNode[W]{node: node}
	if node != t.source {
		above := t.search.Parent[node]
		added.parent, added.toParent = t.slots[above]-1, 1
		if t.g.Weighted() {
			added.toParent, _ = t.g.Weight(node, above)
		}
		parent := t.nodes[added.parent]
		added.depth, added.jump, added.toJump = parent.depth+1, added.parent, added.toParent
		if next := t.nodes[parent.jump]; parent.depth-next.depth == next.depth-t.nodes[next.jump].depth {
			added.jump, added.toJump = next.jump, added.toParent+parent.toJump+next.toJump
		}
	}
	t.nodes = append(t.nodes, added)
	t.slots[node] = int32(len(t.nodes))
	t.volume += t.g.Degree(node)
}

func (t *tree[W]) inCell(node int32) bool { return t.cells != nil && t.cells.centre[node] == t.source }

// expand relaxes a node's edges. For a node in the source's cell these are all its
// edges in the cell's graph, which has no weights. They need not be followed from
// outside into the cell, because a shortest path to any node of the cell lies
// inside it.
func (t *tree[W]) expand(node int32) {
	s := t.search
	if !t.inCell(node) {
		s.Expand(node)
		return
	}
	for _, head := range t.cells.g.Neighbors(node) {
		if s.Distance[head] == graph.Infinity[W]() {
			s.Distance[head], s.Parent[head] = s.Distance[node]+1, node
			s.Touched = append(s.Touched, head)
		}
	}
}

// distance returns the length of the tree's path between two of its nodes.
func (t *tree[W]) distance(a, b int32) (length W) {
	for a != b {
		if t.nodes[a].depth < t.nodes[b].depth {
			a, b = b, a
		}
		switch low, high := &t.nodes[a], &t.nodes[b]; {
		case low.depth > high.depth && t.nodes[low.jump].depth >= high.depth:
			a, length = low.jump, length+low.toJump
		case low.depth > high.depth:
			a, length = low.parent, length+low.toParent
		case low.jump != high.jump:
			a, b, length = low.jump, high.jump, length+low.toJump+high.toJump
		default:
			a, b, length = low.parent, high.parent, length+low.toParent+high.toParent
		}
	}
	return length
}

// treeRadius returns how far a tree must grow to offer any estimate that the promise allows.
func (r *run[W]) treeRadius() W { return r.longestEstimate() / 2 }

// growTrees offers the cycles of a full tree from each source.
func (r *run[W]) growTrees(ctx context.Context, sources []int32) error {
	return r.eachNode(ctx, len(sources), func() func(int) error {
		t := newTree(r.g)
		return func(item int) error {
			t.start(sources[item])
			t.growTo(ctx, r.treeRadius())
			t.recordFundamentalCycles(ctx, r.cycleBounds)
			return nil
		}
	})
}
