package cycles

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// sampleMethod is within a factor of 2, in about m√n steps. Each node searches m/√n
// arcs for its own cycle. If that budget runs out, the search has still proved a
// lower bound f. A source within f/2 of the node then grows a full tree, which
// offers at most d + f.
//
// The paper's local searches use up their budget. These are bidirectional and stop
// once their cycle is certain, and only the nodes that are still unresolved need
// sources.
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
	if err := r.phase(0.5).searchLocally(ctx, int64(budget)); err != nil {
		return err
	}
	return r.phase(0.5).resolveByTrees(ctx, budget)
}

// unresolved reports whether a node may have a cycle within the limit, and its
// bounds are still more than a factor of 2 apart.
func (r *run[W]) unresolved(node int32) bool {
	return r.lowerBounds[node] <= r.limit && r.upperBounds[node] > 2*r.lowerBounds[node]
}

// resolveByTrees picks a source near each unresolved node, and grows the sources'
// trees in batches that double in size. One tree often resolves far more nodes than
// those it was picked for, and their own sources are then skipped.
func (r *run[W]) resolveByTrees(ctx context.Context, budget int) error {
	pending := slices.DeleteFunc(slices.Clone(r.core.Representatives), func(node int32) bool { return !r.unresolved(node) })
	if len(pending) == 0 {
		r.opts.Report(1)
		return nil
	}
	maxDistances := slices.Repeat([]W{unconstrained}, r.g.Nodes())
	for _, node := range pending {
		maxDistances[node] = r.lowerBounds[node] / 2
	}
	sources, err := r.hittingSet(ctx, maxDistances, budget)
	if err != nil {
		return err
	}
	cells, err := newVoronoi(ctx, r.g, sources)
	if err != nil {
		return err
	}
	sourceOf, grown, total := cells.centre, map[int32]bool{}, len(pending)
	for size := 1; len(pending) > 0; size *= 2 {
		var batch []int32
		for _, node := range pending {
			if source := sourceOf[node]; len(batch) < size && !grown[source] {
				batch, grown[source] = append(batch, source), true
			}
		}
		if err := r.phase(0).growTrees(ctx, batch); err != nil {
			return err
		}
		before := len(pending)
		pending = slices.DeleteFunc(pending, func(node int32) bool { return grown[sourceOf[node]] || !r.unresolved(node) })
		r.opts.Report(float64(before-len(pending)) / float64(total))
	}
	return nil
}

func sampleCost[W graph.Length](e *estimator[W]) algo.Cost {
	// Almost any few trees resolve a node whose cycle is this close to its lower
	// bound.
	const closeToLowerBound, fewTrees = 1.5, 4
	budget, finder := int64(e.localBudget()), e.newFinder()
	var trees float64
	for _, probe := range e.probes {
		if probe.Work <= budget {
			continue
		}
		trees = max(trees, fewTrees)
		if lowerBound := finder.Search(probe.Node, e.limit, budget).LowerBound; float64(min(probe.Length, e.limit)) > closeToLowerBound*float64(lowerBound) {
			trees += float64(len(e.core.Representatives)) / float64(len(e.probes))
		}
	}
	return sum(e.localCost(budget), e.treesCost(min(trees, 2*math.Sqrt(e.nodes)), e.arcs))
}
