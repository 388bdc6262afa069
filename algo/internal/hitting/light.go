package hitting

import "github.com/graphdist/graphdist/algo/graph"

// LightArcs returns the sum of the degrees below threshold.
func LightArcs(t *graph.Topology, threshold int) (arcs int64) {
	for node := range int32(t.Nodes()) {
		if degree := t.Degree(node); degree < threshold {
			arcs += int64(degree)
		}
	}
	return arcs
}

// LightGraph returns the edges that have an end of degree below threshold, of
// which there are fewer than n·threshold. With pivots, which may be nil, it adds
// the edge from each heavy node to its pivot. It reads no heavy node's arcs.
func LightGraph(t *graph.Topology, threshold int, pivots []int32) (*graph.Topology, error) {
	most := LightArcs(t, threshold)
	if most == t.Arcs() {
		return t, nil
	}
	most += int64(len(pivots))
	edges := graph.Edges[int64]{Nodes: t.Nodes(), Tails: make([]int32, 0, most), Heads: make([]int32, 0, most)}
	join := func(a, b int32) { edges.Tails, edges.Heads = append(edges.Tails, a), append(edges.Heads, b) }
	for node := range int32(t.Nodes()) {
		if t.Degree(node) >= threshold {
			continue
		}
		for _, neighbor := range t.Neighbors(node) {
			if neighbor > node || t.Degree(neighbor) >= threshold {
				join(node, neighbor)
			}
		}
	}
	for node, pivot := range pivots {
		if pivot != Light {
			join(int32(node), pivot)
		}
	}
	light, _, err := graph.Build(edges)
	if err != nil {
		return nil, err
	}
	return &light.Topology, nil
}
