package apsp

import (
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

// forecastOracle predicts the method pivots or bunches. It takes no credit for
// what [sparsify] may drop, which only a search of the whole graph could tell.
func forecastOracle[W graph.Length](p *problem[W], shares []float64) forecast {
	width := p.exactWidth()
	f := forecastBlocks(p, width, rowsPerBatch(p.graph.Nodes(), width))
	f.include(forecastBunches(p, shares, p.graph.Arcs()))
	return f
}

// forecastBunches predicts levels with the given shares of the nodes, on a
// subgraph with so many arcs.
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
