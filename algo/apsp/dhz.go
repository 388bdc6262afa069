package apsp

// What the +2k methods share: the levels of Dor, Halperin and Zwick,
// "All Pairs Almost Shortest Paths", FOCS 1996.
//
// Falling thresholds s₁ ≥ … ≥ s_k on the degree give hitting sets D₁ … D_k, and
// D_{k+1} is all nodes. At level i a node is heavy if its degree is at least s_i.
// Each heavy node has a pivot: a member of D_i that is the node itself or a
// neighbour.
//
// Level 1 searches from D₁. Level i+1 searches from D_{i+1}, in a graph made of:
//   - the light edges, which have an end of degree below s_i;
//   - the edges from heavy nodes to their pivots in D_i;
//   - shortcuts from the source to D_i, of the lengths that level i found.
//
// Follow a shortest path to its last heavy node. The shortcut to that node's pivot
// and the edge back add at most 2 to level i's error, and the rest of the path is
// light. So level k+1 errs by at most 2k.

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

// thresholds holds the degree thresholds of a run's levels.
type thresholds struct {
	// top, unless it is 0, is a threshold above all the levels. The members of its
	// hitting set are called hubs. They get exact rows, and a min-plus product of
	// those serves the paths that have a node of degree top or more.
	top int
	// perLevel holds s₁ … s_k.
	perLevel []int
	// product says how the min-plus product through the hubs is computed.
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

// dhzMethod returns a method that runs the levels with the thresholds that rule
// picks for each component.
func dhzMethod[W graph.Length](info algo.Info, rule func(*problem[W]) thresholds) Method[W] {
	return Method[W]{
		Info:     info,
		prepare:  inNarrowestCells(rule, buildLevels[uint8, W], buildLevels[uint16, W], buildLevels[uint32, W]),
		forecast: func(ctx context.Context, p *problem[W]) (forecast, error) { return forecastLevels(ctx, p, rule(p)) },
	}
}

// levelBuilder does a method's preprocessing, and returns the last level, which
// gives the row of any source. Cells of type T hold every estimate up to horizon.
type levelBuilder[T hops.Count, W graph.Length] func(ctx context.Context, p *problem[W], degrees thresholds, horizon T) (level[T], footprint, error)

func (build levelBuilder[T, W]) prepare(ctx context.Context, p *problem[W], degrees thresholds, horizon W) (*solver, error) {
	last, memory, err := build(ctx, p, degrees, T(min(horizon, math.MaxUint32-1)))
	newFiller := func() filler { return last.newFiller(&p.graph.Topology) }
	return &solver{batch: hops.BatchOf(kernel.Size[T]()), footprint: memory, newFiller: newFiller}, err
}

// inNarrowestCells takes the same levelBuilder for each type of cell. It returns a
// prepare function that uses the narrowest type that holds the problem's estimates.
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

// buildLevels is the [levelBuilder] of the plain levels. It finds the hitting sets,
// checks that their rows fit in memory, and runs all levels but the last.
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

// hittingSets returns the hitting set for top, which is empty if top is 0, and then
// one for each of perLevel.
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

// lastLevel runs every level except the last, whose sources are all the nodes. It
// returns that level, ready to give rows.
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
