package pairs

import (
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// A hub has at least this many times the mean degree.
const leastHubDegree = 16

// hubs records which of the 64 nodes of highest degree are adjacent to each node of an
// undirected graph. Most short paths of a social graph pass through such a hub. To see
// whether two BFS frontiers meet at one, it is enough to read one word for each of
// their nodes, instead of all their arcs.
type hubs struct {
	nodes []int32
	// adjacent has, for each node, bit i set if nodes[i] is its neighbour.
	adjacent []uint64
	// Every node whose degree exceeds smallestDegree is a hub.
	smallestDegree int
	// For a frontier with fewer than leastArcs arcs, scanning them is quicker than
	// using the hubs.
	leastArcs int64
}

// findHubs returns nil if no node has at least the given degree.
func findHubs(g *graph.Topology, leastDegree int) *hubs {
	h := &hubs{leastArcs: int64(min(leastDegree, 48))}
	for node := range int32(g.Nodes()) {
		if g.Degree(node) >= leastDegree {
			h.nodes = append(h.nodes, node)
		}
	}
	if len(h.nodes) == 0 {
		return nil
	}
	slices.SortStableFunc(h.nodes, func(a, b int32) int { return g.Degree(b) - g.Degree(a) })
	h.nodes, h.adjacent = h.nodes[:min(len(h.nodes), 64)], make([]uint64, g.Nodes())
	for bit, hub := range h.nodes {
		h.smallestDegree = g.Degree(hub)
		for _, node := range g.Neighbors(hub) {
			h.adjacent[node] |= 1 << bit
		}
	}
	return h
}

// adjacentToFrontier returns the set of hubs that are adjacent to a side's frontier.
func (h *hubs) adjacentToFrontier(side *bfsSide) uint64 {
	if !side.knowsHubs {
		var found uint64
		for _, node := range side.frontier() {
			found |= h.adjacent[node]
		}
		side.hubs, side.knowsHubs = found, true
	}
	return side.hubs
}

// neighbor returns a node of a side's frontier that is adjacent to the hub with the
// given bit.
func (h *hubs) neighbor(side *bfsSide, bit int) int32 {
	frontier := side.frontier()
	return frontier[slices.IndexFunc(frontier, func(node int32) bool { return h.adjacent[node]>>bit&1 != 0 })]
}

// findArcToHub reports whether an arc leads from a side's frontier to a hub that the
// other side has visited. If so, it records the arc in the ends of the two sides.
func (h *hubs) findArcToHub(side, other *bfsSide) bool {
	for adjacent := h.adjacentToFrontier(side); adjacent != 0; adjacent &= adjacent - 1 {
		if bit := bits.TrailingZeros64(adjacent); other.holds(h.nodes[bit]) {
			side.end, other.end = h.neighbor(side, bit), h.nodes[bit]
			return true
		}
	}
	return false
}

// commonHub returns a hub that is adjacent to both frontiers, which must exist. It
// sets the end of each side to a neighbour of that hub.
func (h *hubs) commonHub(side, other *bfsSide) int32 {
	bit := bits.TrailingZeros64(h.adjacentToFrontier(side) & h.adjacentToFrontier(other))
	side.end, other.end = h.neighbor(side, bit), h.neighbor(other, bit)
	return h.nodes[bit]
}
