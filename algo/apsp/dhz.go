package apsp

// What the +2k methods share: the levels of Dor, Halperin and Zwick,
// "All Pairs Almost Shortest Paths", FOCS 1996.
//
// Thresholds s₁ ≥ … ≥ s_k on the degree give hitting sets D₁ … D_k, and
// D_{k+1} is all nodes. Level 1 searches from D₁. Level i+1 searches from
// D_{i+1}, on the edges with an end of degree below s_i, the edges from heavy
// nodes to their pivots in D_i, and shortcuts to D_i of the lengths that level i
// found. Follow a shortest path to its last heavy node: the shortcut to that
// node's pivot and the edge back cost 2 more than level i's error, and the rest
// of the path is light. So level k+1 errs by at most 2k.

import (
	"context"
	"math"
	"math/bits"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

// thresholds holds the degree thresholds of a run.
type thresholds struct {
	// top, unless it is 0, is the degree from which nodes are left to a min-plus product.
	top int
	// perLevel are s₁ … s_k.
	perLevel []int
	// product says how the routes through the hitting set of top are found.
	product product
}

// geometricThresholds returns thresholds that fall from top towards 1 in equal
// ratios. It drops those that would repeat, which only lowers the error.
func geometricThresholds(top float64, promise algo.Tolerance) (perLevel []int) {
	k := min(int(promise.Additive/2), bits.Len(uint(top)))
	for i := 1; i <= max(k, 1); i++ {
		threshold := max(2, int(math.Ceil(math.Pow(top, 1-float64(i)/float64(k+1)))))
		if len(perLevel) == 0 || threshold < perLevel[len(perLevel)-1] {
			perLevel = append(perLevel, threshold)
		}
	}
	return perLevel
}

// dhzMethod makes a method of a rule for the thresholds.
func dhzMethod[W graph.Length](info algo.Info, rule func(*problem[W]) thresholds) Method[W] {
	return Method[W]{
		Info:     info,
		prepare:  inNarrowestCells(rule, buildLevels[uint8, W], buildLevels[uint16, W], buildLevels[uint32, W]),
		forecast: func(ctx context.Context, p *problem[W]) (forecast, error) { return forecastLevels(ctx, p, rule(p)) },
	}
}

// levelBuilder does all the work of a method but its last level's, in cells that
// hold every estimate up to horizon.
type levelBuilder[T hops.Count, W graph.Length] func(ctx context.Context, p *problem[W], degrees thresholds, horizon T) (level[T], footprint, error)

func (build levelBuilder[T, W]) prepare(ctx context.Context, p *problem[W], degrees thresholds, horizon W) (*solver, error) {
	last, memory, err := build(ctx, p, degrees, T(min(horizon, math.MaxUint32-1)))
	newFiller := func() filler { return last.newFiller(&p.graph.Topology) }
	return &solver{batch: hops.BatchOf(kernel.Size[T]()), footprint: memory, newFiller: newFiller}, err
}

// inNarrowestCells takes one levelBuilder in each width of cell.
func inNarrowestCells[W graph.Length](rule func(*problem[W]) thresholds, bytes levelBuilder[uint8, W], words levelBuilder[uint16, W],
	doubleWords levelBuilder[uint32, W],
) func(context.Context, *problem[W]) (*solver, error) {
	return func(ctx context.Context, p *problem[W]) (*solver, error) {
		switch horizon := p.horizon(); cellWidth(horizon) {
		case 1:
			return bytes.prepare(ctx, p, rule(p), horizon)
		case 2:
			return words.prepare(ctx, p, rule(p), horizon)
		default:
			return doubleWords.prepare(ctx, p, rule(p), horizon)
		}
	}
}

func buildLevels[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], degrees thresholds, horizon T) (last level[T], memory footprint, err error) {
	sets, err := degrees.hittingSets(ctx, &p.graph.Topology)
	if err != nil {
		return last, memory, err
	}
	memory = levelsFootprint(p, degrees, sizesOf(sets), W(horizon))
	if err := p.checkMemory(memory); err != nil {
		return last, memory, err
	}
	if p.maxMemory > 0 {
		degrees.product.maxBytes = 1 + p.maxMemory - memory.shared - memory.perWorker
	}
	last, err = lastLevel(ctx, &p.graph.Topology, degrees, sets, horizon, p.workersWithin(memory))
	return last, memory, err
}

func sizesOf(sets []hitting.Set) []int {
	sizes := make([]int, len(sets))
	for i, set := range sets {
		sizes[i] = len(set.Nodes)
	}
	return sizes
}

// hittingSets returns the set for top, which is empty if there is none, and then one for each rung.
func (degrees thresholds) hittingSets(ctx context.Context, t *graph.Topology) ([]hitting.Set, error) {
	sets, above := make([]hitting.Set, 1+len(degrees.perLevel)), 0
	for i, threshold := range append([]int{degrees.top}, degrees.perLevel...) {
		var err error
		if above > 0 && hitting.LightArcs(t, threshold) == hitting.LightArcs(t, above) {
			sets[i] = sets[i-1] // the same nodes are heavy
		} else if threshold > 0 {
			sets[i], err = hitting.Greedy(ctx, t, threshold)
		}
		if err != nil {
			return nil, err
		}
		above = threshold
	}
	return sets, nil
}

// lastLevel runs every level but the one whose sources are all nodes, and returns that.
func lastLevel[T hops.Count](ctx context.Context, t *graph.Topology, degrees thresholds, sets []hitting.Set, horizon T, workers int) (level[T], error) {
	current := level[T]{Task: hops.Task[T]{Graph: t, Horizon: horizon}}
	var throughHubs []improver[T]
	if len(sets[0].Nodes) > 0 {
		hubs, err := current.Table(ctx, workers, sets[0].Nodes)
		if err != nil {
			return current, err
		}
		newRouter, err := multiply(ctx, degrees.product, current.Task, hubs, workers)
		if err != nil {
			return current, err
		}
		throughHubs = append(throughHubs, rowByRow(t.Nodes(), newRouter))
	}
	if degrees.top > 0 {
		var err error
		if current.Graph, err = hitting.LightGraph(t, degrees.top, nil); err != nil {
			return current, err
		}
	}
	second, err := current.addLevels(ctx, t, degrees.perLevel[:1], sets[1:], workers)
	if err != nil {
		return second, err
	}
	second.improvers = throughHubs
	return second.addLevels(ctx, t, degrees.perLevel[1:], sets[2:], workers)
}
