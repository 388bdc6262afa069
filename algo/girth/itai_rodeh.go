package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// paper restates Itai and Rodeh's method and extends it: Deng, Kirkpatrick, Rong,
// Vassilevska Williams and Zhong, "New Additive Approximations for Shortest Paths and Cycles".
const paper = "Deng et al. 2022"

// itaiRodehMethod is within one hop, in O(n²) time. It runs a [cycleBFS] from every
// node. From a node on a shortest cycle, that closes a cycle of at most 2⌈g/2⌉, so
// an odd result is exact.
//
// Unlike the paper, it searches once for each chain, and no deeper than can improve
// on the best cycle so far.
func itaiRodehMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "itai-rodeh", Accepts: algo.Undirected, Promise: "+1",
			Source:   "Itai and Rodeh; Lemma 14 of " + paper,
			Tightest: func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: 1, Additive: 1} },
		},
		solve: itaiRodeh[W],
		cost:  itaiRodehCost[W],
	}
}

// No girth is below 3, so a cycle of this length keeps the promise whatever the
// girth is.
const withinOneOfAny = 4

func itaiRodeh[W graph.Length](ctx context.Context, t task[W]) (Result[W], error) {
	best, err := t.inRounds(ctx, candidate[W]{length: W(t.hopsToBeat())}, withinOneOfAny, func() searcher[W] {
		s := newCycleBFS(t.core.CSR())
		return func(node int32, toBeat W) candidate[W] {
			if cycle := s.firstCycle(node, int(toBeat)); cycle != nil {
				return candidate[W]{W(len(cycle)), cycle}
			}
			return candidate[W]{length: toBeat}
		}
	})
	return Result[W]{best.length, best.length - W(1-len(best.cycle)%2), best.cycle}, err
}

func itaiRodehCost[W graph.Length](ctx context.Context, t task[W]) algo.Cost {
	cost := algo.Cost{Memory: int64(t.opts.Workers()) * t.bfsBytes()}
	if toBeat := t.likelyHops(ctx); toBeat > withinOneOfAny {
		cost.Parallel = float64(len(t.core.Representatives)) * t.bfsSeconds(toBeat)
	}
	return cost
}
