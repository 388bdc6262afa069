package apsp

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Arranged is a graph renumbered so that each weak component is a range of
// nodes. Results use the new numbers.
type Arranged[W graph.Length] struct {
	Graph *graph.Graph[W]
	// Order gives the old number of each new one.
	Order []int32
	// Components has the bounds of the ranges: component i runs from
	// Components[i] up to Components[i+1].
	Components []int32
}

// Arrange renumbers g, with its largest components first.
func Arrange[W graph.Length](g *graph.Graph[W]) *Arranged[W] {
	labels, count := g.Components()
	order := span(0, int32(g.Nodes()))
	if worthOrdering(&g.Topology) {
		listed, depths := outwards(&g.Topology, byDegree(&g.Topology, order))
		order, _ = sortByKey(byDegree(&g.Topology, listed), g.Nodes(), func(node int32) int { return int(depths[node]) - 1 })
		if !g.Directed() && !g.Weighted() {
			order = twinsTogether(&g.Topology, order)
		}
	}
	ranks := ranksBySize(labels, count)
	order, bounds := sortByKey(order, count, func(node int32) int { return ranks[labels[node]] })
	if !slices.IsSorted(order) {
		g = g.Induced(order)
	}
	return &Arranged[W]{Graph: g, Order: order, Components: bounds}
}

// worthOrdering reports whether a good order saves more than renumbering costs.
// On a dense graph that takes many nodes, and on a very dense one, where searches
// read few of the arcs, it never does.
func worthOrdering(t *graph.Topology) bool {
	const denseDegree, manyNodes, veryDenseShare = 128, 1 << 14, 8
	nodes := int64(t.Nodes())
	return t.Arcs() <= denseDegree*nodes || nodes >= manyNodes && t.Arcs() <= nodes*nodes/veryDenseShare
}

// byDegree puts the nodes that searches read most side by side in the cache,
// and makes loops over arcs repeat their length, which the processor predicts.
func byDegree(t *graph.Topology, nodes []int32) []int32 {
	most := 0
	for _, node := range nodes {
		most = max(most, t.Degree(node))
	}
	sorted, _ := sortByKey(nodes, most+1, func(node int32) int { return most - t.Degree(node) })
	return sorted
}

// outwards lists the nodes breadth first from each root in turn, and gives their
// depths from 1 up. Sources that are equally far from a hub reach any node in
// few different rounds.
func outwards(t *graph.Topology, roots []int32) (order, depths []int32) {
	order, depths = make([]int32, 0, t.Nodes()), make([]int32, t.Nodes())
	for _, root := range roots {
		if depths[root] != 0 {
			continue
		}
		depths[root], order = 1, append(order, root)
		for next := len(order) - 1; next < len(order); next++ {
			for _, head := range t.Neighbors(order[next]) {
				if depths[head] == 0 {
					depths[head], order = depths[order[next]]+1, append(order, head)
				}
			}
		}
	}
	return order, depths
}

// ranksBySize returns each component's place when the largest comes first.
func ranksBySize(labels []int32, count int) []int {
	sizes, sorted, ranks := make([]int32, count), make([]int32, count), make([]int, count)
	for _, label := range labels {
		sizes[label]++
		sorted[label] = label
	}
	slices.SortFunc(sorted, func(a, b int32) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), cmp.Compare(a, b)) })
	for rank, label := range sorted {
		ranks[label] = rank
	}
	return ranks
}

// sortByKey is a stable counting sort. It also returns where each key's run
// begins, and the end of the last.
func sortByKey(nodes []int32, keys int, key func(node int32) int) (sorted, bounds []int32) {
	bounds = make([]int32, keys+1)
	for _, node := range nodes {
		bounds[key(node)+1]++
	}
	for k := range keys {
		bounds[k+1] += bounds[k]
	}
	sorted, next := make([]int32, len(nodes)), slices.Clone(bounds)
	for _, node := range nodes {
		slot := &next[key(node)]
		sorted[*slot] = node
		*slot++
	}
	return sorted, bounds
}

// cellsIn returns the number of ordered pairs within components, self pairs included.
func cellsIn(components []int32) (cells int64) {
	for i := 1; i < len(components); i++ {
		size := int64(components[i] - components[i-1])
		cells += size * size
	}
	return cells
}

// span lists the nodes from first up to end.
func span(first, end int32) []int32 {
	nodes := make([]int32, end-first)
	for i := range nodes {
		nodes[i] = first + int32(i)
	}
	return nodes
}
