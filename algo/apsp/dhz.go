package apsp

// What dhz-sparse and dhz-dense share: the levels of Dor, Halperin and Zwick,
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

// plusTwoK describes a method that keeps +2k on undirected hops, for any k ≥ 1.
func plusTwoK(name, source string) algo.Info {
	const mostLevels = 32 // beyond log n, another level saves nothing
	return algo.Info{
		Name: name, Accepts: algo.Undirected, Promise: "+2k", Source: source,
		Tightest: func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: 1, Additive: 2} },
		Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
			k := min(math.Floor(want.Additive/2), mostLevels)
			return algo.Tolerance{Stretch: 1, Additive: 2 * k}, k >= 1
		},
	}
}

// ladder holds the degree thresholds of a run.
type ladder struct {
	// top, unless it is 0, is the degree from which nodes are left to a min-plus product.
	top int
	// rungs are s₁ … s_k.
	rungs []int
}

// geometricRungs returns thresholds that fall from top towards 1 in equal
// ratios. It drops those that would repeat, which only lowers the error.
func geometricRungs(top float64, promise algo.Tolerance) (rungs []int) {
	k := min(int(promise.Additive/2), bits.Len(uint(top)))
	for i := 1; i <= max(k, 1); i++ {
		threshold := max(2, int(math.Ceil(math.Pow(top, 1-float64(i)/float64(k+1)))))
		if len(rungs) == 0 || threshold < rungs[len(rungs)-1] {
			rungs = append(rungs, threshold)
		}
	}
	return rungs
}

// ladderMethod makes a method of a rule for the thresholds.
func ladderMethod[W graph.Length](info algo.Info, rule func(*problem[W]) ladder) Method[W] {
	return Method[W]{
		Info: info,
		prepare: func(ctx context.Context, p *problem[W]) (*solver, error) {
			switch horizon := p.horizon(); cellWidth(horizon) {
			case 1:
				return climb(ctx, p, rule(p), uint8(horizon))
			case 2:
				return climb(ctx, p, rule(p), uint16(horizon))
			default:
				return climb(ctx, p, rule(p), uint32(min(horizon, math.MaxUint32-1)))
			}
		},
		forecast: func(ctx context.Context, p *problem[W]) (forecast, error) { return forecastLadder(ctx, p, rule(p)) },
	}
}

// level is the searches of one level, from any source.
type level[T hops.Count] struct {
	hops.Task[T]
	// hubs, if set, offers routes that the searches do not see.
	hubs *hops.Table[T]
}

func climb[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], l ladder, horizon T) (*solver, error) {
	sets, err := l.hittingSets(ctx, &p.graph.Topology)
	if err != nil {
		return nil, err
	}
	sizes := make([]int, len(sets))
	for i, set := range sets {
		sizes[i] = len(set.Nodes)
	}
	memory := ladderFootprint(p, l, sizes, W(horizon))
	if err := p.afford(memory); err != nil {
		return nil, err
	}
	last, err := lastLevel(ctx, &p.graph.Topology, l, sets, horizon, p.workersWithin(memory))
	if err != nil {
		return nil, err
	}
	return &solver{batch: hops.BatchOf(kernel.Size[T]()), footprint: memory, newFiller: func() filler {
		return last.newFiller(&p.graph.Topology)
	}}, nil
}

// hittingSets returns the set for top, which is empty if there is none, and then one for each rung.
func (l ladder) hittingSets(ctx context.Context, t *graph.Topology) ([]hitting.Set, error) {
	sets, above := make([]hitting.Set, 1+len(l.rungs)), 0
	for i, threshold := range append([]int{l.top}, l.rungs...) {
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
func lastLevel[T hops.Count](ctx context.Context, t *graph.Topology, l ladder, sets []hitting.Set, horizon T, workers int) (level[T], error) {
	current := level[T]{Task: hops.Task[T]{Graph: t, Horizon: horizon}}
	var hubs *hops.Table[T]
	var err error
	if l.top > 0 {
		if hubs, err = current.Table(ctx, workers, sets[0].Nodes); err != nil {
			return current, err
		}
		if current.Graph, err = hitting.LightGraph(t, l.top, nil); err != nil {
			return current, err
		}
	}
	for i, set := range sets[1:] {
		if current.Seeds, err = current.table(ctx, workers, set.Nodes); err != nil {
			return current, err
		}
		if current.Graph, err = hitting.LightGraph(t, l.rungs[i], set.Pivot); err != nil {
			return current, err
		}
		current.hubs, hubs = hubs, nil // only level 2 uses them
	}
	return current, nil
}

func (l level[T]) table(ctx context.Context, workers int, sources []int32) (*hops.Table[T], error) {
	table, err := l.Table(ctx, workers, sources)
	if err == nil {
		err = l.routeThroughHubs(ctx, table.Cells, sources)
	}
	return table, err
}

func (l level[T]) routeThroughHubs(ctx context.Context, rows []T, sources []int32) error {
	if l.hubs == nil {
		return nil
	}
	for i, source := range sources {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		l.hubs.Route(rows[i*l.hubs.Nodes:][:l.hubs.Nodes], source)
	}
	return nil
}

func (l level[T]) newFiller(whole *graph.Topology) filler {
	search := l.NewSearcher()
	return func(ctx context.Context, first, end int32, out *sheet) error {
		rows, sources := take[T](out), span(first, end)
		if err := search(ctx, rows, sources); err != nil {
			return err
		}
		for i, source := range sources { // as in the paper, an edge is its own estimate
			row := rows[i*whole.Nodes():]
			for _, neighbor := range whole.Neighbors(source) {
				row[neighbor] = 1
			}
		}
		return l.routeThroughHubs(ctx, rows, sources)
	}
}
