package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// nonTreeEdge is an edge that joins two nodes of a tree but is not in the tree.
// With the tree path between its ends it forms a fundamental cycle, of the given
// length. The ends are indices of the tree's nodes.
type nonTreeEdge[W graph.Length] struct {
	a, b   int32
	length W
}

// edgeCover is the scratch space of [tree.recordFundamentalCycles]. A tree edge is
// covered once a fundamental cycle through it has been found.
type edgeCover[W graph.Length] struct {
	nonTree []nonTreeEdge[W]
	queue   search.Heap[W]
	// above is a union-find that leads from a node to the nearest ancestor, or the
	// node itself, whose edge to its parent is not yet covered.
	above []int32
	// best gives, for each node, the index in nonTree of the edge that closes the
	// shortest fundamental cycle through it.
	best []int32
}

const noEdge int32 = -1

// recordFundamentalCycles gives each node of the tree the shortest fundamental
// cycle through it. If the tree holds all nodes of a cycle C, and its source is
// within r of C, every node of C gets at most |C| + 2r (Lemma 5.2). The same goes
// for a closed walk, at each node where the walk takes some edge an odd number of
// times.
//
// The paper updates a link-cut tree. Here the tree no longer changes, so a simpler
// way gives the same result: take the non-tree edges from the shortest cycle up,
// and skip the tree edges that are already covered.
func (t *tree[W]) recordFundamentalCycles(ctx context.Context, known *cycleBounds[W]) {
	t.findNonTreeEdges(ctx)
	t.coverEdges(ctx)
	c := &t.cover
	var cycles map[int32]witness
	if known.witnesses != nil {
		cycles = map[int32]witness{}
	}
	known.mutex.Lock()
	defer known.mutex.Unlock()
	for slot, best := range c.best {
		node := t.nodes[slot].node
		if best == noEdge || !known.improves(node, t.source, c.nonTree[best].length) {
			continue
		}
		if cycles != nil && cycles[best] == nil {
			cycle := t.cycleOf(c.nonTree[best])
			if known.countStored(len(cycle)) != nil || ctx.Err() != nil {
				return // the run fails when its solver ends
			}
			cycles[best] = witnessOf(cycle)
		}
		known.record(node, t.source, c.nonTree[best].length, cycles[best])
	}
}

func (t *tree[W]) findNonTreeEdges(ctx context.Context) {
	c := &t.cover
	c.nonTree = c.nonTree[:0]
	c.queue.Clear()
	for slot, own := range t.nodes {
		if ctx.Err() != nil {
			return
		}
		a, g, inCell := int32(slot), t.g, t.inCell(own.node)
		if inCell {
			g = t.cells.g
		}
		weights := g.Weights(own.node)
		for i, head := range g.Neighbors(own.node) {
			b := t.slots[head] - 1
			// Take each edge once: from the cell if it leaves it, or else from its later end.
			mine := b < a
			if t.inCell(head) != inCell {
				mine = inCell
			}
			if b < 0 || !mine || b == own.parent || t.nodes[b].parent == a {
				continue
			}
			weight := W(1)
			if weights != nil {
				weight = weights[i]
			}
			length := weight + t.distance(a, b)
			c.queue.Push(length, int32(len(c.nonTree)))
			c.nonTree = append(c.nonTree, nonTreeEdge[W]{a, b, length})
		}
	}
}

func (t *tree[W]) coverEdges(ctx context.Context) {
	c := &t.cover
	c.above, c.best = c.above[:0], c.best[:0]
	for slot := range int32(len(t.nodes)) {
		c.above, c.best = append(c.above, slot), append(c.best, noEdge)
	}
	for uncovered := len(t.nodes) - 1; uncovered > 0 && c.queue.Len() > 0 && ctx.Err() == nil; {
		_, index := c.queue.Pop()
		for a, b := c.find(c.nonTree[index].a), c.find(c.nonTree[index].b); a != b; a = c.find(a) {
			// A node comes after its ancestors, so the later one is below the
			// lowest common ancestor.
			a, b = max(a, b), min(a, b)
			c.above[a] = t.nodes[a].parent
			uncovered--
			for _, end := range [2]int32{a, c.above[a]} {
				if c.best[end] == noEdge {
					c.best[end] = index
				}
			}
		}
	}
}

func (c *edgeCover[W]) find(slot int32) int32 {
	for c.above[slot] != slot {
		c.above[slot] = c.above[c.above[slot]]
		slot = c.above[slot]
	}
	return slot
}

func (t *tree[W]) cycleOf(edge nonTreeEdge[W]) []int32 {
	var up, down []int32
	a, b := edge.a, edge.b
	for a != b {
		if a > b {
			up, a = append(up, t.nodes[a].node), t.nodes[a].parent
		} else {
			down, b = append(down, t.nodes[b].node), t.nodes[b].parent
		}
	}
	slices.Reverse(down)
	return slices.Concat(up, []int32{t.nodes[a].node}, down)
}
