// Package reference answers with textbook searches that share no code with the
// methods. The check before publishing, the tests and the benchmarks use it.
package reference

import (
	"container/heap"
	"fmt"

	"github.com/graphdist/graphdist/algo/graph"
)

// Distances returns the distance from source to every node.
func Distances[W graph.Length](g *graph.Graph[W], source int32) []W {
	return DistancesWithout(g, source, -1)
}

// DistancesWithout is [Distances] with the arc from source to banned removed.
func DistancesWithout[W graph.Length](g *graph.Graph[W], source, banned int32) []W {
	distances := make([]W, g.Nodes())
	infinity := graph.Infinity[W]()
	for node := range distances {
		distances[node] = infinity
	}
	distances[source] = 0
	if g.Weighted() {
		dijkstra(g, source, banned, distances)
	} else {
		breadthFirst(g, source, banned, distances)
	}
	return distances
}

func breadthFirst[W graph.Length](g *graph.Graph[W], source, banned int32, distances []W) {
	infinity := graph.Infinity[W]()
	queue := append(make([]int32, 0, g.Nodes()), source)
	for next := 0; next < len(queue); next++ {
		node := queue[next]
		for _, head := range g.Neighbors(node) {
			if distances[head] == infinity && (node != source || head != banned) {
				distances[head] = distances[node] + 1
				queue = append(queue, head)
			}
		}
	}
}

func dijkstra[W graph.Length](g *graph.Graph[W], source, banned int32, distances []W) {
	waiting := &visits[W]{{source, 0}}
	for waiting.Len() > 0 {
		nearest, _ := heap.Pop(waiting).(visit[W])
		if nearest.distance > distances[nearest.node] {
			continue
		}
		for i, head := range g.Neighbors(nearest.node) {
			through := nearest.distance + g.Weights(nearest.node)[i]
			if through < distances[head] && (nearest.node != source || head != banned) {
				distances[head] = through
				heap.Push(waiting, visit[W]{head, through})
			}
		}
	}
}

type visit[W graph.Length] struct {
	node     int32
	distance W
}

type visits[W graph.Length] []visit[W]

func (v visits[W]) Len() int           { return len(v) }
func (v visits[W]) Less(i, j int) bool { return v[i].distance < v[j].distance }
func (v visits[W]) Swap(i, j int)      { v[i], v[j] = v[j], v[i] }

func (v *visits[W]) Push(item any) {
	pushed, _ := item.(visit[W])
	*v = append(*v, pushed)
}

func (v *visits[W]) Pop() any {
	last := (*v)[len(*v)-1]
	*v = (*v)[:len(*v)-1]
	return last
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
