package pairs

import (
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// A hub has at least this many times the mean degree.
const leastHubDegree = 16

// hubs notes which of an undirected graph's 64 largest nodes lie beside each
// node. Most short paths of a social graph pass one, and one word for each node
// of two frontiers then shows what would take all their arcs to find.
type hubs struct {
	nodes    []int32
	adjacent []uint64
	// Every node of more than smallestDegree is among the nodes.
	smallestDegree int
	// leastArcs is the number of a frontier's arcs below which scanning is quicker.
	leastArcs int64
}

// findHubs returns nil if no node has the given degree.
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

// adjacentToFrontier returns the hubs beside a side's frontier.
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

// neighbor returns a node of a side's frontier that lies beside a hub.
func (h *hubs) neighbor(side *bfsSide, bit int) int32 {
	frontier := side.frontier()
	return frontier[slices.IndexFunc(frontier, func(node int32) bool { return h.adjacent[node]>>bit&1 != 0 })]
}

// findArcToHub reports whether a side's frontier lies beside a hub that the other side
// holds, and if so sets their ends.
func (h *hubs) findArcToHub(side, other *bfsSide) bool {
	for adjacent := h.adjacentToFrontier(side); adjacent != 0; adjacent &= adjacent - 1 {
		if bit := bits.TrailingZeros64(adjacent); other.holds(h.nodes[bit]) {
			side.end, other.end = h.neighbor(side, bit), h.nodes[bit]
			return true
		}
	}
	return false
}

// commonHub returns a hub beside both frontiers, which must exist, and sets their ends.
func (h *hubs) commonHub(side, other *bfsSide) int32 {
	bit := bits.TrailingZeros64(h.adjacentToFrontier(side) & h.adjacentToFrontier(other))
	side.end, other.end = h.neighbor(side, bit), h.neighbor(other, bit)
	return h.nodes[bit]
}
