package pairs

// The balls method keeps a stretch of 2 on a cross of sources and targets. One Boolean
// product of their balls finds a witness for all pairs at once: a node that lies in
// both balls. If the balls of a pair at distance d are disjoint, one end is within d/2
// of its pivot, and the detour through that pivot is at most 2d long. Otherwise the
// witness that is nearest to one end is within d of both.
//
// Departures: the product is bit-parallel, and not a fast matrix multiplication. A
// ball ends at its nearest pivot, where the paper's holds a fixed number of edges that
// the sample may miss. And the balls of the rows also include their neighbours, as in
// bunch-meet, because with weights two balls without a common node may still cover a
// shortest path.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/unsuitable"
)

const bytesPerMember = 64

func balls[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "balls", Reference: true, Accepts: algo.Undirected | algo.Weighted, Promise: "×2, for sources × targets",
			Source:   pairsPaper + ", Theorem G.1",
			Tightest: func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: 2} },
		},
		suits: func(j *job[W]) error {
			if !j.query.isCross() {
				return unsuitable.Because("needs --sources and --targets, not a list of pairs")
			}
			return nil
		},
		estimate: estimateBalls[W],
		prepare: func(ctx context.Context, j *job[W]) (solver[W], error) {
			forests, err := j.pivotForests(ctx, ballPivots(j.query)/float64(j.graph.Nodes()))
			if err != nil {
				return nil, err
			}
			product, err := newBallProduct(ctx, j, forests[0])
			return func(ctx context.Context, r *round[W]) error {
				if err := product.multiply(ctx, r.stage(0.5)); err != nil {
					return err
				}
				return j.detourByLevels(ctx, r.stage(0.5), forests)
			}, err
		},
	}
}

// ballPivots returns the number of pivots at which the searches of the whole graph,
// one for each pivot, cost as much as the balls, one for each source and target.
func ballPivots(q Query) float64 {
	return math.Sqrt(vicinityEffort * float64(len(q.Sources)+len(q.Targets)))
}

func estimateBalls[W graph.Length](_ context.Context, j *job[W]) (algo.Cost, error) {
	sources, targets := float64(len(j.query.Sources)), float64(len(j.query.Targets))
	pivots, whole, limited := ballPivots(j.query), j.wholeSeconds(), j.searchSeconds()
	members := min(sources, targets) * float64(j.graph.Nodes()) * min(1/pivots, limited/whole)
	return algo.Cost{
		Parallel: j.rounds()*pivots*limited + (sources+targets)*min(vicinityEffort*whole/pivots, limited) + answerSeconds*sources*targets,
		Serial:   1.5*whole + answerSeconds*(members+sources*targets),
		Memory:   int64(members*bytesPerMember) + 32*int64(j.graph.Nodes()) + j.searchMemory(2),
	}, nil
}
