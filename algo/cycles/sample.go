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

func (s settings[W]) localBudget() int {
	return s.threshold(float64(s.core.Arcs()) / math.Sqrt(float64(s.core.Nodes())))
}

func sample[W graph.Length](ctx context.Context, r *run[W]) error {
	budget := r.localBudget()
	if err := r.part(0.5).searchLocally(ctx, int64(budget)); err != nil {
		return err
	}
	return r.part(0.5).settleDoubts(ctx, budget)
}

func (r *run[W]) inDoubt(node int32) bool {
	return r.floors[node] <= r.limit && r.lengths[node] > 2*r.floors[node]
}

// settleDoubts grows the sources' trees in batches that double. One tree often
// settles far more nodes than it must, and their own sources can then be spared.
func (r *run[W]) settleDoubts(ctx context.Context, budget int) error {
	doubtful := slices.DeleteFunc(slices.Clone(r.core.Leaders), func(node int32) bool { return !r.inDoubt(node) })
	if len(doubtful) == 0 {
		r.opts.Report(1)
		return nil
	}
	needs := slices.Repeat([]W{anywhere}, r.g.Nodes())
	for _, node := range doubtful {
		needs[node] = r.floors[node] / 2
	}
	sources, err := r.hit(ctx, needs, budget)
	if err != nil {
		return err
	}
	cells, err := divide(ctx, r.g, sources)
	if err != nil {
		return err
	}
	sourceOf, grown, total := cells.centre, map[int32]bool{}, len(doubtful)
	for size := 1; len(doubtful) > 0; size *= 2 {
		var batch []int32
		for _, node := range doubtful {
			if source := sourceOf[node]; len(batch) < size && !grown[source] {
				batch, grown[source] = append(batch, source), true
			}
		}
		if err := r.part(0).growTrees(ctx, batch); err != nil {
			return err
		}
		before := len(doubtful)
		doubtful = slices.DeleteFunc(doubtful, func(node int32) bool { return grown[sourceOf[node]] || !r.inDoubt(node) })
		r.opts.Report(float64(before-len(doubtful)) / float64(total))
	}
	return nil
}

func sampleCost[W graph.Length](s *survey[W]) algo.Cost {
	// A cycle this close to its floor is settled by almost any few trees.
	const closeToFloor, fewTrees = 1.5, 4
	budget, finder := int64(s.localBudget()), s.newFinder()
	var trees float64
	for _, probe := range s.probes {
		if probe.Work <= budget {
			continue
		}
		trees = max(trees, fewTrees)
		if floor := finder.Search(probe.Node, s.limit, budget).Floor; float64(min(probe.Length, s.limit)) > closeToFloor*float64(floor) {
			trees += float64(len(s.core.Leaders)) / float64(len(s.probes))
		}
	}
	return sum(s.localCost(budget), s.treesCost(min(trees, 2*math.Sqrt(s.nodes)), s.arcs))
}
