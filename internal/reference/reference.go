// Package reference computes distances and cycles with textbook searches that share no
// code with the methods. The check before publishing, the tests and the benchmarks
// compare the methods' answers with these.
package reference

import (
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Distances returns the distance from source to every node.
func Distances[W graph.Length](g *graph.Graph[W], source int32) []W {
	return distancesWithout(g, source, -1)
}

// distancesWithout is [Distances] with the arc from source to banned removed.
func distancesWithout[W graph.Length](g *graph.Graph[W], source, banned int32) []W {
	distances := slices.Repeat([]W{graph.Infinity[W]()}, g.Nodes())
	distances[source] = 0
	var first []int32
	for i, head := range g.Neighbors(source) {
		if head != banned {
			distances[head], first = arcWeight(g, source, i), append(first, head)
		}
	}
	if g.Weighted() {
		dijkstra(g, first, distances)
	} else {
		breadthFirst(&g.Topology, first, distances)
	}
	return distances
}

func arcWeight[W graph.Length](g *graph.Graph[W], tail int32, i int) W {
	if !g.Weighted() {
		return 1
	}
	return g.Weights(tail)[i]
}

// breadthFirst completes a breadth-first search. first holds the source's neighbours,
// whose distances are already set.
func breadthFirst[W graph.Length](g *graph.Topology, first []int32, distances []W) {
	infinity := graph.Infinity[W]()
	queue := make([]int32, g.Nodes())
	for next, end := 0, copy(queue, first); next < end; next++ {
		onward := distances[queue[next]] + 1
		for _, head := range g.Neighbors(queue[next]) {
			if distances[head] == infinity {
				distances[head], queue[end] = onward, head
				end++
			}
		}
	}
}

// dijkstra completes a search with Dijkstra's algorithm. first holds the source's
// neighbours, whose tentative distances are already set.
func dijkstra[W graph.Length](g *graph.Graph[W], first []int32, distances []W) {
	var queue heap[W]
	for _, node := range first {
		queue.push(heapEntry[W]{node, distances[node]})
	}
	for len(queue) > 0 {
		nearest := queue.pop()
		if nearest.distance > distances[nearest.node] {
			continue
		}
		weights := g.Weights(nearest.node)
		for i, head := range g.Neighbors(nearest.node) {
			if through := nearest.distance + weights[i]; through < distances[head] {
				distances[head] = through
				queue.push(heapEntry[W]{head, through})
			}
		}
	}
}

// AllDistances returns [Distances] from every node.
func AllDistances[W graph.Length](g *graph.Graph[W]) [][]W {
	rows := make([][]W, g.Nodes())
	for source := range rows {
		rows[source] = Distances(g, int32(source))
	}
	return rows
}

// WalkLength adds up the arcs between consecutive nodes, and fails if one is missing.
func WalkLength[W graph.Length](g *graph.Graph[W], nodes []int32) (W, error) {
	var length W
	for i := 1; i < len(nodes); i++ {
		weight, found := g.Weight(nodes[i-1], nodes[i])
		if !found {
			return 0, fmt.Errorf("no edge leads from node %d to node %d", nodes[i-1], nodes[i])
		}
		length += weight
	}
	return length, nil
}
