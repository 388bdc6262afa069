package contraction

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// upwardSearch is Dijkstra's search along the arcs that lead to more important nodes,
// with stall-on-demand.
type upwardSearch[W graph.Length] struct {
	hierarchy         *Hierarchy[W]
	relaxed, stalling *adjacency[W]
	distance          []W
	parent            []int32
	touched           []int32
	heap              search.Heap[W]
	// The search stops at the topRanks most important nodes, which are the core or the
	// transit nodes. It gives them a distance and lists them in deferred, but does not
	// expand them.
	topRanks int32
	deferred []int32
	// popped and scanned count the entries and the arcs of all searches so far.
	popped, scanned int64
}

func newUpwardSearch[W graph.Length](h *Hierarchy[W]) *upwardSearch[W] {
	nodes := len(h.nodeAt)
	return &upwardSearch[W]{hierarchy: h, distance: slices.Repeat([]W{graph.Infinity[W]()}, nodes), parent: make([]int32, nodes)}
}

func (u *upwardSearch[W]) start(rank int32, inward bool, topRanks int32) {
	infinity := graph.Infinity[W]()
	for _, old := range u.touched {
		u.distance[old] = infinity
	}
	u.relaxed, u.stalling = u.hierarchy.sides(inward)
	u.touched, u.deferred, u.topRanks = u.touched[:0], u.deferred[:0], topRanks
	u.heap.Clear()
	u.label(rank, search.NoParent, 0)
}

func (u *upwardSearch[W]) label(rank, parent int32, distance W) {
	if u.distance[rank] == graph.Infinity[W]() {
		u.touched = append(u.touched, rank)
		if rank < u.topRanks {
			u.deferred = append(u.deferred, rank)
		}
	}
	u.distance[rank], u.parent[rank] = distance, parent
	if rank >= u.topRanks {
		u.heap.Push(distance, rank)
	}
}

// radius returns a lower bound on the distance of every node in the heap.
func (u *upwardSearch[W]) radius() W {
	if u.heap.Len() == 0 {
		return graph.Infinity[W]()
	}
	return u.heap.Min().Key
}

// settleNext takes one entry from the heap and expands its node. It skips a stale
// entry. It also skips, or stalls, a node that has a path through a more important one
// which is no longer. Stalling on ties keeps searches small where many paths tie. It is
// safe, because the top of all shortest paths to a target is reached by a chain of nodes
// that are each the top of all shortest paths to themselves.
func (u *upwardSearch[W]) settleNext() (rank int32, expanded bool) {
	here, rank := u.heap.Pop()
	distance := u.distance
	if u.popped++; here > distance[rank] {
		return rank, false
	}
	if u.isStalled(rank) {
		return rank, false
	}
	limit := u.hierarchy.limit
	u.scanned += int64(len(u.relaxed.of(rank)))
	for _, a := range u.relaxed.of(rank) {
		if through := here + a.weight; through < distance[a.other] && through <= limit {
			u.label(a.other, rank, through)
		}
	}
	return rank, true
}

func (u *upwardSearch[W]) isStalled(rank int32) bool {
	if rank < u.hierarchy.core {
		return false
	}
	distance, here, arcs := u.distance, u.distance[rank], u.stalling.of(rank)
	u.scanned += int64(len(arcs))
	for _, a := range arcs {
		if above := distance[a.other]; above+a.weight <= here && above < here {
			return true
		}
	}
	return false
}

// dropStalled returns the top nodes that the search needs. Among a few, it is quicker to try all.
func (u *upwardSearch[W]) dropStalled() []int32 {
	const few = 32
	if len(u.deferred) > few {
		u.deferred = slices.DeleteFunc(u.deferred, u.isStalled)
	}
	return u.deferred
}

// resumeDeferred lets the search continue from the top nodes at which it stopped.
func (u *upwardSearch[W]) resumeDeferred() {
	u.topRanks = 0
	u.heap.Clear()
	for _, rank := range u.deferred {
		u.heap.Push(u.distance[rank], rank)
	}
}

// run searches until the heap is empty. It visits each node that it expands, and these
// include every node that can be the top of a shortest path.
func (u *upwardSearch[W]) run(rank int32, inward bool, visit func(rank int32, distance W)) {
	for u.start(rank, inward, 0); u.heap.Len() > 0; {
		if rank, expanded := u.settleNext(); expanded {
			visit(rank, u.distance[rank])
		}
	}
}

// nanoseconds converts the work of all searches so far.
func (u *upwardSearch[W]) nanoseconds() int64 {
	const popTime, arcTime = 70, 3
	return popTime*u.popped + arcTime*u.scanned
}

func (u *upwardSearch[W]) appendRanksBack(ranks []int32, rank int32) []int32 {
	for ; rank != search.NoParent; rank = u.parent[rank] {
		ranks = append(ranks, rank)
	}
	return ranks
}
