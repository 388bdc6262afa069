package pairs

// The bunch-meet method is thorup-zwick with another level 0: it checks whether the
// balls of a pair's two ends intersect. If they do not, one end is within d/2 of a
// pivot of level 1, where thorup-zwick can only guarantee d. Each further level adds
// d, so the detour at the top level is at most d + 2(d/2 + (k-2)d) = (2k-2)d long.
//
// Departure: the paper intersects the balls alone, and so misses a path that crosses
// one edge between them. That is why its bound is (2k-3)d + 2⌈d/2⌉ on unweighted
// graphs, and fails on weighted ones. A [vicinity] also includes the neighbours of its
// ball, which fixes both.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
)

// pairsPaper is Dalirrooyfard, Jin, Vassilevska Williams and Wein, "Approximation
// Algorithms and Hardness for n-Pairs Shortest Paths and All-Nodes Shortest Cycles".
const pairsPaper = "Dalirrooyfard et al. 2022"

func bunchMeet[W graph.Length]() Method[W] {
	stretch := stretchByLevels(func(k int) float64 { return float64(2*k - 2) })
	return Method[W]{
		Info: stretch.describe(algo.Info{Name: "bunch-meet", Promise: "×(2k−2)", Source: pairsPaper + ", Theorem D.1"}),
		estimate: func(_ context.Context, j *job[W]) (algo.Cost, error) {
			return j.estimateBunchMeet(stretch.levels(j.promise.Stretch), j.wholeSeconds()), nil
		},
		prepare: func(ctx context.Context, j *job[W]) (solver[W], error) {
			return j.prepareBunchMeet(ctx, stretch.levels(j.promise.Stretch))
		},
	}
}

func (j *job[W]) prepareBunchMeet(ctx context.Context, levels int) (solver[W], error) {
	forests, err := j.pivotForests(ctx, bunch.Shares(j.graph.Nodes(), levels)...)
	return func(ctx context.Context, r *round[W]) error {
		if err := j.meetVicinities(ctx, r.stage(0.5), forests[0], 2, nil); err != nil {
			return err
		}
		return j.detourByLevels(ctx, r.stage(0.5), forests)
	}, err
}

// estimateBunchMeet predicts the method's cost, given the time of one search of the
// whole graph.
func (j *job[W]) estimateBunchMeet(levels int, whole float64) algo.Cost {
	limited := min(j.searchSeconds(), whole)
	cost := j.estimateLevels(levels, 1, whole, limited)
	ball := min(whole*math.Pow(float64(j.graph.Nodes()), 1/float64(levels)-1), limited)
	cost.Parallel += vicinityEffort * ball * (float64(j.query.Len()) + j.groupCount())
	cost.Memory += j.searchMemory(2)
	return cost
}
