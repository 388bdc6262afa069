package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/spanner"
)

// largestK is where the promise, ×36 +27648, has long stopped saying anything.
const largestK = 6

// nearLinearMethod is within k²d + k³·2^(k+1), in about m + n^(1+2/k) steps. A
// cycle longer than 2k(k+2) survives in a (k, k-1)-spanner, whose cycles are
// estimated within a factor of k. The additive part absorbs what shortCycles
// loses on the others.
func nearLinearMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "near-linear", Reference: true, Accepts: algo.Undirected, Promise: "×k² +k³·2^(k+1)",
			Source: paper + ", Theorem F.2", Tightest: always(nearLinearPromise(2)),
			Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				for k := largestK; k >= 2; k-- {
					if want.Covers(nearLinearPromise(k)) {
						return nearLinearPromise(k), true
					}
				}
				return algo.Tolerance{}, false
			},
		},
		solve: nearLinear[W],
		cost: func(e *estimator[W]) algo.Cost {
			k := e.nearLinearK()
			return sum(e.subgraphsCost(2), e.onSpannerCost(k), e.shortCyclesCost(k))
		},
	}
}

func nearLinearPromise(k int) algo.Tolerance {
	return algo.Tolerance{Stretch: float64(k * k), Additive: float64(k * k * k << (k + 1))}
}

func (s settings[W]) nearLinearK() int { return int(math.Sqrt(s.promise.Stretch)) }

func nearLinear[W graph.Length](ctx context.Context, r *run[W]) error {
	k := r.nearLinearK()
	short, kept := keptCycles(algo.Tolerance{Stretch: float64(k), Additive: float64(k - 1)})
	sparse, err := spanner.Mixed(ctx, r.g, k, r.opts.Seed)
	if err != nil {
		return err
	}
	if err := r.phase(0.5).onSpanner(ctx, sparse, kept, k); err != nil {
		return err
	}
	return r.phase(0.5).shortCycles(ctx, k, short)
}
