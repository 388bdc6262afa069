package apsp

// Method near-additive: (1+ε, 2k) on undirected hops.
//
// Dory et al., "Fast 2-Approximate All-Pairs Shortest Paths", and Saha and Ye,
// "Faster Approximate All Pairs Shortest Paths", with Zwick's approximate product.
//
// It runs the levels of dhz-dense with a min-plus product that rounds long
// distances to at most R units, so that it can work on bytes. That takes
// O(h·n²/64·log(diameter/R)) vector steps for h hubs.
//
// R is chosen as follows. For a pair at distance d, the levels use one route
// through a hub, of length P ≤ d + k + 1. Rounding adds nothing if P ≤ R, and
// otherwise less than 4P/R. With R ≥ 2k + 2, P > R gives P < 2d, so R ≥ 8/ε keeps
// the rounding error below ε·d. At the tightest promise R is 115, so only a graph
// with longer distances has anything rounded.

import (
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/minplus"
)

// leastStretch is 1+ε at about the finest resolution that bytes allow.
const leastStretch = 1.07

func nearAdditiveMethod[W graph.Length]() Method[W] {
	info := plusTwoK("near-additive", "Dory et al. 2024; Saha and Ye 2023; Zwick 2002")
	fitAdditive := info.Fit
	info.Promise = "(1+ε, 2k)"
	info.Tightest = func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: leastStretch, Additive: 2} }
	info.Fit = func(shape algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
		promise, fits := fitAdditive(shape, want)
		promise.Stretch = min(want.Stretch, 2)
		return promise, fits && want.Stretch >= leastStretch
	}
	return dhzMethod(info, func(p *problem[W]) thresholds {
		resolution := max(math.Ceil(8/(p.promise.Stretch-1)), p.promise.Additive+2)
		return productThresholds(p, product{kind: scaledProduct, resolution: min(int(resolution), minplus.FinestResolution)})
	})
}
