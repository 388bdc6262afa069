package contraction

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// climb is a search that only follows arcs to more important nodes.
type climb[W graph.Length] struct {
	hierarchy      *Hierarchy[W]
	along, against *adjacency[W]
	distance       []W
	parent         []int32
	touched        []int32
	heap           search.Heap[W]
	// The ranks below ceiling are labelled and listed in held, but not expanded.
	ceiling int32
	held    []int32
}

func newClimb[W graph.Length](h *Hierarchy[W]) *climb[W] {
	nodes := len(h.nodeAt)
	return &climb[W]{hierarchy: h, distance: slices.Repeat([]W{graph.Infinity[W]()}, nodes), parent: make([]int32, nodes)}
}

func (c *climb[W]) start(rank int32, inward bool, ceiling int32) {
	infinity := graph.Infinity[W]()
	for _, old := range c.touched {
		c.distance[old] = infinity
	}
	c.along, c.against = c.hierarchy.sides(inward)
	c.touched, c.held, c.ceiling = c.touched[:0], c.held[:0], ceiling
	c.heap.Clear()
	c.label(rank, search.NoParent, 0)
}

func (c *climb[W]) label(rank, parent int32, distance W) {
	if c.distance[rank] == graph.Infinity[W]() {
		c.touched = append(c.touched, rank)
		if rank < c.ceiling {
			c.held = append(c.held, rank)
		}
	}
	c.distance[rank], c.parent[rank] = distance, parent
	if rank >= c.ceiling {
		c.heap.Push(distance, rank)
	}
}

// radius returns a length that no unexpanded node is nearer than.
func (c *climb[W]) radius() W {
	if c.heap.Len() == 0 {
		return graph.Infinity[W]()
	}
	return c.heap.Min().Key
}

// step takes one entry from the heap, and expands its node unless the entry is
// stale or a more important node shows a shorter way to it.
func (c *climb[W]) step() (rank int32, expanded bool) {
	here, rank := c.heap.Pop()
	distance := c.distance
	if here > distance[rank] {
		return rank, false
	}
	if rank >= c.hierarchy.core {
		for _, a := range c.against.of(rank) {
			if distance[a.other]+a.weight < here {
				return rank, false
			}
		}
	}
	limit := c.hierarchy.limit
	for _, a := range c.along.of(rank) {
		if through := here + a.weight; through < distance[a.other] && through <= limit {
			c.label(a.other, rank, through)
		}
	}
	return rank, true
}

// release lets the search go on from the nodes that it held.
func (c *climb[W]) release() {
	c.ceiling = 0
	c.heap.Clear()
	for _, rank := range c.held {
		c.heap.Push(c.distance[rank], rank)
	}
}

// run climbs as far as it can, and visits each node that a shortest path may turn at.
func (c *climb[W]) run(rank int32, inward bool, visit func(rank int32, distance W)) {
	for c.start(rank, inward, 0); c.heap.Len() > 0; {
		if rank, expanded := c.step(); expanded {
			visit(rank, c.distance[rank])
		}
	}
}

func (c *climb[W]) appendRanksBack(ranks []int32, rank int32) []int32 {
	for ; rank != search.NoParent; rank = c.parent[rank] {
		ranks = append(ranks, rank)
	}
	return ranks
}
