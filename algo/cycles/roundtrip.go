package cycles

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// roundtripMethod is within a factor of 2+ε on a directed graph, in about m√n
// steps. Round trips through √n landmarks give each node an estimate e. A
// [landmarkSearch] then looks only for a cycle shorter than e/(2+ε). If there is
// one it finds the shortest, and otherwise e is good enough.
//
// The search rules out only what the triangle inequality rules out, so the sample
// affects the time alone. It needs no scales, and ε may be 0.
func roundtripMethod[W graph.Length]() Method[W] {
	const leastStretch, mostStretch = 2, 4
	return Method[W]{
		Info: algo.Info{
			Name: "roundtrip", Accepts: algo.Directed | algo.Weighted, Promise: "×(2+ε)",
			Source: paper + ", Theorem E.3", Tightest: always(algo.Tolerance{Stretch: leastStretch}),
			Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				return algo.Tolerance{Stretch: min(want.Stretch, mostStretch)}, want.Stretch >= leastStretch
			},
		},
		solve: roundtrip[W],
		cost: func(e *estimator[W]) algo.Cost {
			count := e.landmarkCount(0.5)
			return sum(e.landmarksCost(count, 1), algo.Cost{Parallel: e.landmarkSearchSeconds(e.arcs / float64(count))})
		},
	}
}

func roundtrip[W graph.Length](ctx context.Context, r *run[W]) error {
	landmarks, err := r.phase(0.5).placeLandmarks(ctx, r.landmarkCount(0.5))
	if err != nil {
		return err
	}
	return r.phase(0.5).searchBelowEstimates(ctx, landmarks)
}

func (r *run[W]) searchBelowEstimates(ctx context.Context, landmarks []landmark[W]) error {
	// The radii are fixed first, because the searches lower each other's estimates.
	representatives := r.core.Representatives
	radii := make([]W, len(representatives))
	for i, node := range representatives {
		radii[i] = r.limit
		if length := r.upperBounds[node]; length < graph.Infinity[W]() {
			// Rounding must not shorten an integer radius beyond 2^53.
			radii[i] = min(r.limit, W(float64(length)/r.promise.Stretch*(1+1e-15)))
		}
	}
	return r.eachNode(ctx, len(representatives), func() func(int) error {
		s := newLandmarkSearch(r.g, landmarks)
		return func(item int) error {
			node, radius := representatives[item], radii[item]
			if r.lowerBounds[node] > radius {
				return nil
			}
			s.start(node, radius)
			cycle := s.findCycle(ctx, radius)
			if s.shortest <= radius {
				r.raiseLowerBound(node, s.shortest)
			} else {
				r.raiseLowerBound(node, r.core.JustAbove(radius))
			}
			return r.recordCycle(node, cycle)
		}
	})
}
