package apsp

// Method dhz-dense: +2k on undirected hops, in a time that does not grow with m.
//
// A hitting set D₀ for the nodes of degree s₀ or more gets exact rows, and the
// levels of dhz.go run on the edges with an end below s₀. A shortest path that they
// cannot see has a node next to D₀, so level 2 stays within +2 by also trying every
// route through D₀. With s₀ = n^((k+1)/(3k−1)) that is Õ(n^(2+1/(3k−1))) steps, and
// with s₀ = n^(2/3) it is Õ(n^(7/3)) for +2.
//
// It departs from the paper in two ways. With vector instructions, each of the
// paper's savings would be smaller than the cost of its bookkeeping.
//   - D₀ is searched in the whole graph, not by classes of degree.
//   - The product fills whole rows of level 2, not only the columns that level 3
//     reads.

import (
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

func dhzDenseMethod[W graph.Length]() Method[W] {
	return dhzMethod(plusTwoK("dhz-dense", "Dor, Halperin and Zwick 1996, for dense graphs"), denseThresholds[W])
}

func denseThresholds[W graph.Length](p *problem[W]) thresholds {
	k := p.promise.Additive / 2
	top := math.Pow(float64(p.graph.Nodes()), min(2.0/3, (k+1)/(3*k-1)))
	return thresholds{top: int(math.Ceil(top)), perLevel: geometricThresholds(top, p.promise)}
}
