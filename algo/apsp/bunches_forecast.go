package apsp

import (
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

// forecastOracle predicts the method pivots or bunches. It assumes that [sparsify]
// drops no edge, because only a search of the whole graph could tell how many it
// does.
func forecastOracle[W graph.Length](p *problem[W], shares []float64) forecast {
	width := p.exactWidth()
	f := forecastBlocks(p, width, rowsPerBatch(p.graph.Nodes(), width))
	f.include(forecastBunches(p, shares, p.graph.Arcs()))
	return f
}

// forecastBunches predicts the levels of pivots on a subgraph with the given number
// of arcs. Each share is the fraction of the nodes that are pivots at one level.
func forecastBunches[W graph.Length](p *problem[W], shares []float64, arcs int64) (f forecast) {
	const filterTime, arcTime, cellTime, memberBytes = 3, 1.2, 1.2, 16
	nodeTime, arcBytes := 5.0, 4.0
	if p.graph.Weighted() {
		nodeTime, arcBytes = 70, 12
	}
	n, m := float64(p.graph.Nodes()), float64(arcs)
	top := shares[len(shares)-1]
	f.serial = filterTime * (float64(p.graph.Arcs()) + float64(2*len(shares))*m)
	f.parallel = n * top * (nodeTime*n + arcTime*m)
	if !p.graph.Weighted() && p.exactWidth() == 1 {
		f.parallel = multiSourceTime(int(n*top)+1, p.graph.Nodes(), arcs, p.probeHops().mean)
	}
	bytes := arcBytes * m
	for _, share := range shares {
		// A ball ends at its first pivot, so it has about 1/share nodes and arcs.
		members := n / share
		if !p.graph.Weighted() {
			members = max(n, members/math.Sqrt(m/n+1))
		}
		f.parallel += cellTime*n*n + nodeTime*members
		f.serial += 10 * members
		bytes += 2*memberBytes*members + share*n*n*float64(p.exactWidth())
	}
	f.footprint = footprint{shared: int64(bytes), perWorker: int64(32 * n)}
	return f
}
