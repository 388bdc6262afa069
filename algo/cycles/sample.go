package cycles

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// sampleMethod is within a factor of 2, in about m√n steps. Each node searches
// m/√n arcs for its own cycle. If it runs out with the cycle known to be at least
// f long, a source within f/2 of it grows a full tree, which offers at most d + f.
//
// The paper's local searches use up their budget. These are two-sided and stop
// once their cycle is certain, and only the nodes left in doubt need sources.
func sampleMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "sample", Accepts: algo.Undirected | algo.Weighted, Promise: "×2",
			Source: paper + ", Theorem 5.1", Tightest: always(algo.Tolerance{Stretch: 2}),
		},
		solve: sample[W],
		cost:  sampleCost[W],
	}
}

func always(promise algo.Tolerance) func(algo.Shape) algo.Tolerance {
	return func(algo.Shape) algo.Tolerance { return promise }
}

func (s settings[W]) localBudget() int {
	return s.threshold(float64(s.core.Arcs()) / math.Sqrt(float64(s.core.Nodes())))
}

func sample[W graph.Length](ctx context.Context, r *run[W]) error {
	budget := r.localBudget()
	if err := r.part(0.5).searchLocally(ctx, int64(budget)); err != nil {
		return err
	}
	needs := slices.Repeat([]W{anywhere}, r.g.Nodes())
	for _, node := range r.core.Leaders {
		if floor := r.floors[node]; floor <= r.limit && r.lengths[node] > 2*floor {
			needs[node] = floor / 2
		}
	}
	sources, err := r.hit(ctx, needs, budget)
	if err != nil {
		return err
	}
	return r.part(0.5).growTrees(ctx, sources)
}

func sampleCost[W graph.Length](s *survey[W]) algo.Cost {
	budget := int64(s.localBudget())
	// The probes may miss every node in doubt, so half of one is assumed.
	doubtful := 0.5
	for _, probe := range s.probes {
		if probe.Work > budget {
			doubtful++
		}
	}
	doubtful *= float64(len(s.core.Leaders)) / float64(len(s.probes))
	return sum(s.localCost(budget), s.treesCost(min(doubtful, math.Sqrt(s.nodes)), s.arcs))
}
