package cycles

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// mostSteps is the largest k-1. Beyond it the sample is nearly every node.
const mostSteps = 10

// nearExactMethod is within d + 2⌊d/(2(k-1))⌋, in about m^(2-2/k)·n^(1/k) steps.
//
// A node's span ρ is the distance at which its ball passes x arcs, and a source
// lies within ρ of it. Take the node of least span on a cycle. It searches to
// radius (k-1)ρ-1 among nodes of no less span, at most x^(k-1) arcs. Either that
// holds the cycle, or ⌊d/2⌋ ≥ (k-1)ρ and the source's tree offers d + 2ρ. The paper
// rounds this bound up; rounding down also holds, so the promise has no additive part.
func nearExactMethod[W graph.Length]() Method[W] {
	promise := func(steps int) algo.Tolerance { return algo.Tolerance{Stretch: 1 + 1/float64(steps)} }
	return Method[W]{
		Info: algo.Info{
			Name: "near-exact", Accepts: algo.Undirected, Promise: "×(1+1/(k−1))",
			Source: paper + ", Theorem F.1", Tightest: always(promise(mostSteps)),
			Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				for steps := 1; steps <= mostSteps; steps++ {
					if want.Covers(promise(steps)) {
						return promise(steps), true
					}
				}
				return algo.Tolerance{}, false
			},
		},
		solve: nearExact[W],
		cost:  nearExactCost[W],
	}
}

// nearExactSizes returns the paper's k-1 and x.
func (s settings[W]) nearExactSizes() (steps, ballArcs int) {
	steps = int(math.Round(1 / (s.promise.Stretch - 1)))
	arcs := float64(s.core.Arcs())
	return steps, s.threshold(math.Pow(arcs*arcs/float64(s.core.Nodes()), 1/float64(steps+1)))
}

func nearExact[W graph.Length](ctx context.Context, r *run[W]) error {
	steps, ballArcs := r.nearExactSizes()
	spans, err := r.part(0.2).measureSpans(ctx, ballArcs)
	if err != nil {
		return err
	}
	radii, needs := make([]W, len(spans)), slices.Repeat([]W{anywhere}, len(spans))
	for node, span := range spans {
		radii[node] = r.limit / 2
		if span < graph.Infinity[W]() && W(steps)*span-1 < radii[node] {
			radii[node], needs[node] = W(steps)*span-1, span
		}
	}
	if err := r.part(0.4).searchByFallingSpan(ctx, spans, radii); err != nil {
		return err
	}
	sources, err := r.hit(ctx, needs, ballArcs)
	if err != nil {
		return err
	}
	return r.part(0.4).growTrees(ctx, sources)
}

// measureSpans returns the distance at which each node's ball passes the given
// number of arcs, or infinity if that is beyond any cycle within the limit.
func (r *run[W]) measureSpans(ctx context.Context, ballArcs int) ([]W, error) {
	spans := slices.Repeat([]W{graph.Infinity[W]()}, r.g.Nodes())
	return spans, r.eachNode(ctx, len(spans), func() func(int) error {
		s := search.New(r.g)
		return func(item int) error {
			s.Start(int32(item))
			volume := 0
			for node, ok := s.Next(); ok && s.Distance[node] <= r.limit/2; node, ok = s.Next() {
				if volume += r.g.Degree(node); volume > ballArcs {
					spans[item] = s.Distance[node]
					break
				}
				s.Expand(node)
			}
			return nil
		}
	})
}

// searchByFallingSpan grows a tree from each node among the nodes before it, in the order of falling spans.
func (r *run[W]) searchByFallingSpan(ctx context.Context, spans, radii []W) error {
	return r.eachNode(ctx, len(spans), func() func(int) error {
		t := newTree(r.g)
		t.open = func(node int32) bool {
			return spans[node] > spans[t.source] || spans[node] == spans[t.source] && node <= t.source
		}
		return func(item int) error {
			t.start(int32(item))
			t.growTo(ctx, radii[item])
			t.offer(ctx, r.ledger)
			return nil
		}
	})
}

func nearExactCost[W graph.Length](s *survey[W]) algo.Cost {
	steps, ballArcs := s.nearExactSizes()
	// Half of each ball is closed to its search.
	localArcs := min(math.Pow(float64(ballArcs), float64(steps)), s.arcs) / 2
	cost := s.treesCost(min(s.nodes, s.arcs/float64(ballArcs)), s.arcs)
	cost.Parallel += s.nodes * (s.treeSeconds(localArcs) + secondsPerSearchArc*float64(ballArcs))
	return cost
}
