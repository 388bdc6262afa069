package apsp

import (
	"math"

	"github.com/graphdist/graphdist/algo"
)

// plusTwoK describes a method that keeps +2k on undirected hops, for any k ≥ 1.
func plusTwoK(name, source string) algo.Info {
	const mostLevels = 32 // beyond log n, another level saves nothing
	return algo.Info{
		Name: name, Accepts: algo.Undirected, Promise: "+2k", Source: source,
		Tightest: func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: 1, Additive: 2} },
		Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
			k := min(math.Floor(want.Additive/2), mostLevels)
			return algo.Tolerance{Stretch: 1, Additive: 2 * k}, k >= 1
		},
	}
}

// plusTwo describes a method whose only promise is +2, on undirected hops.
func plusTwo(name, source string) algo.Info {
	info := plusTwoK(name, source)
	info.Promise, info.Fit = "+2", nil
	return info
}

// stretchOf describes a method with one multiplicative promise on undirected hops.
func stretchOf(stretch float64, name, source string) algo.Info {
	promise := algo.Tolerance{Stretch: stretch}
	return algo.Info{
		Name: name, Accepts: algo.Undirected, Promise: promise.String(), Source: source,
		Tightest: func(algo.Shape) algo.Tolerance { return promise },
	}
}
