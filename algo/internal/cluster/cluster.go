// Package cluster groups the nodes of an undirected graph so that those of one
// group are close together. Their distances from any other node then differ
// little, which is what package minplus needs.
package cluster

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Decompose splits the nodes, in O(n + m) time, into clusters of more than
// degree nodes, any two of which are at most 4 hops apart in the graph, and a
// remainder whose nodes have fewer than degree edges. It is Lemma 2.6 of Jin,
// Kirkpatrick, Stawarz and Vassilevska Williams, "Improved Additive
// Approximation Algorithms for APSP".
func Decompose(t *graph.Topology, degree int) (clusters [][]int32, remainder []int32) {
	const free = -1
	owner := slices.Repeat([]int32{free}, t.Nodes())
	isTaken := func(node int32) bool { return owner[node] != free }
	// A node's free neighbours only get fewer, so one that cannot be the centre of
	// a star at its turn never can.
	for centre := range int32(t.Nodes()) {
		if isTaken(centre) || t.Degree(centre) < degree {
			continue
		}
		star := append(slices.DeleteFunc(slices.Clone(t.Neighbors(centre)), isTaken), centre)
		if len(star) <= degree {
			continue
		}
		for _, node := range star {
			owner[node] = int32(len(clusters))
		}
		clusters = append(clusters, star)
	}
	// A node next to a star joins it, but does not draw its own neighbours in.
	for node := range int32(t.Nodes()) {
		if isTaken(node) {
			continue
		}
		if i := slices.IndexFunc(t.Neighbors(node), isTaken); i >= 0 {
			star := owner[t.Neighbors(node)[i]]
			clusters[star] = append(clusters[star], node)
		} else {
			remainder = append(remainder, node)
		}
	}
	return clusters, remainder
}
