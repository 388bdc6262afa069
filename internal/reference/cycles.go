package reference

import (
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// ShortestCycle returns the length of the shortest cycle through node, or
// infinity. It takes one full search and two passes over the arcs.
func ShortestCycle[W graph.Length](g *graph.Graph[W], node int32) W {
	distances := Distances(g, node)
	var branches []int32
	if !g.Directed() {
		branches = rootBranches(g, node, distances)
	}
	infinity := graph.Infinity[W]()
	shortest := infinity
	for tail := range int32(g.Nodes()) {
		if tail == node || distances[tail] == infinity {
			continue
		}
		for i, head := range g.Neighbors(tail) {
			closes := head == node
			if !g.Directed() {
				// An edge closes a cycle through the root if it joins two branches of the
				// shortest-path tree, or if it leads to the root and is not the first edge of
				// its own branch.
				closes = closes && branches[tail] != tail || !closes && branches[tail] != branches[head]
			}
			if closes {
				shortest = min(shortest, distances[tail]+arcWeight(g, tail, i)+distances[head])
			}
		}
	}
	return shortest
}

// rootBranches labels each node with its branch of a shortest-path tree: the child of
// root that it descends from.
func rootBranches[W graph.Length](g *graph.Graph[W], root int32, distances []W) []int32 {
	branches := slices.Repeat([]int32{-1}, g.Nodes())
	branches[root] = root
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		tail := queue[0]
		for i, head := range g.Neighbors(tail) {
			if branches[head] < 0 && distances[tail]+arcWeight(g, tail, i) == distances[head] {
				branches[head] = branches[tail]
				if tail == root {
					branches[head] = head
				}
				queue = append(queue, head)
			}
		}
	}
	return branches
}

// ShortestCycleByRemoval is [ShortestCycle] by brute force: it removes each edge
// at node in turn and searches for another way to its far end.
func ShortestCycleByRemoval[W graph.Length](g *graph.Graph[W], node int32) W {
	shortest := graph.Infinity[W]()
	incoming := g.Reverse()
	for i, last := range incoming.Neighbors(node) {
		banned := last
		if g.Directed() {
			banned = -1
		}
		shortest = min(shortest, distancesWithout(g, node, banned)[last]+arcWeight(incoming, node, i))
	}
	return shortest
}

// CycleLength adds up the edges of a cycle that lists each of its nodes once,
// and fails unless it is a simple cycle of g.
func CycleLength[W graph.Length](g *graph.Graph[W], cycle []int32) (W, error) {
	if len(cycle) < 2 || len(cycle) == 2 && !g.Directed() {
		return 0, fmt.Errorf("%d nodes are too few for a cycle", len(cycle))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(cycle)))) != len(cycle) {
		return 0, fmt.Errorf("the cycle from node %d visits a node twice", cycle[0])
	}
	return WalkLength(g, append(slices.Clone(cycle), cycle[0]))
}
