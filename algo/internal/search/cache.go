package search

import "github.com/graphdist/graphdist/algo/graph"

// CacheFactor is how many times slower a search of all of g is for missing the caches. That
// depends on the graph's size, and on the share of its arcs that join distant numbers.
func CacheFactor(g *graph.Topology) float64 {
	const samples, near, largeNodes, slowdown = 256, 1 << 13, 250_000, 3
	offsets, heads := g.CSR()
	var far float64
	for i := 0; i < samples && len(heads) > 0; i++ {
		tail := int32(i * g.Nodes() / samples)
		if degree := g.Degree(tail); degree > 0 {
			if head := heads[int(offsets[tail])+i%degree]; max(head-tail, tail-head) > near {
				far++
			}
		}
	}
	return 1 + slowdown*far/samples*min(float64(g.Nodes())/largeNodes, 1.5)
}
