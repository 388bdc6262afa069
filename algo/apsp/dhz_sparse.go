package apsp

// Method dhz-sparse: +2k on undirected hops.
//
// It is the levels of dhz.go, with thresholds that fall from the mean degree:
// s_i = (m/n)^(1 − i/(k+1)). Each level then follows Õ(n^(2−1/(k+1))·m^(1/(k+1)))
// arcs. It holds the rows of two hitting sets, which on a sparse graph are a
// fair share of all rows.

import "github.com/graphdist/graphdist/algo/graph"

func dhzSparseMethod[W graph.Length]() Method[W] {
	return dhzMethod(plusTwoK("dhz-sparse", "Dor, Halperin and Zwick 1996, for sparse graphs"), sparseThresholds[W])
}

func sparseThresholds[W graph.Length](p *problem[W]) thresholds {
	return thresholds{perLevel: geometricThresholds(float64(p.graph.Edges())/float64(p.graph.Nodes()), p.promise)}
}
