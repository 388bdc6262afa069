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
// A node's ball radius ρ is the distance at which its ball first has more than x
// arcs. The sources are chosen so that one lies within ρ of the node. On a cycle,
// take the node whose ρ is least. It searches to radius (k-1)ρ-1 among the nodes
// whose ball radius is no smaller, which takes at most x^(k-1) arcs. Either that
// search holds the cycle, or ⌊d/2⌋ ≥ (k-1)ρ and the source's tree offers d + 2ρ.
// The paper rounds this bound up; rounding down also holds, so the promise has no
// additive part.
//
// At the tightest promise x is only a few arcs, so most nodes are sources, and the
// method is close to a full search from every node.
func nearExactMethod[W graph.Length]() Method[W] {
	promise := func(steps int) algo.Tolerance { return algo.Tolerance{Stretch: 1 + 1/float64(steps)} }
	return Method[W]{
		Info: algo.Info{
			Name: "near-exact", Reference: true, Accepts: algo.Undirected, Promise: "×(1+1/(k−1))",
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
	ballRadii, err := r.phase(0.2).measureBallRadii(ctx, ballArcs)
	if err != nil {
		return err
	}
	searchRadii, maxDistances := make([]W, len(ballRadii)), slices.Repeat([]W{unconstrained}, len(ballRadii))
	for node, ballRadius := range ballRadii {
		searchRadii[node] = r.limit / 2
		if ballRadius < graph.Infinity[W]() && W(steps)*ballRadius-1 < searchRadii[node] {
			searchRadii[node], maxDistances[node] = W(steps)*ballRadius-1, ballRadius
		}
	}
	if err := r.phase(0.4).searchByFallingRadius(ctx, ballRadii, searchRadii); err != nil {
		return err
	}
	sources, err := r.hittingSet(ctx, maxDistances, ballArcs)
	if err != nil {
		return err
	}
	return r.phase(0.4).growTrees(ctx, sources)
}

// measureBallRadii returns the distance at which each node's ball passes the given
// number of arcs, or infinity if that is beyond any cycle within the limit.
func (r *run[W]) measureBallRadii(ctx context.Context, ballArcs int) ([]W, error) {
	ballRadii := slices.Repeat([]W{graph.Infinity[W]()}, r.g.Nodes())
	return ballRadii, r.eachNode(ctx, len(ballRadii), func() func(int) error {
		s := search.New(r.g)
		return func(item int) error {
			s.Start(int32(item))
			volume := 0
			for node, ok := s.Next(); ok && s.Distance[node] <= r.limit/2; node, ok = s.Next() {
				if volume += r.g.Degree(node); volume > ballArcs {
					ballRadii[item] = s.Distance[node]
					break
				}
				s.Expand(node)
			}
			return nil
		}
	})
}

// searchByFallingRadius orders the nodes by falling ball radius. From each node it
// grows a tree that may only use the nodes before it in that order.
func (r *run[W]) searchByFallingRadius(ctx context.Context, ballRadii, searchRadii []W) error {
	return r.eachNode(ctx, len(ballRadii), func() func(int) error {
		t := newTree(r.g)
		t.open = func(node int32) bool {
			return ballRadii[node] > ballRadii[t.source] || ballRadii[node] == ballRadii[t.source] && node <= t.source
		}
		return func(item int) error {
			t.start(int32(item))
			t.growTo(ctx, searchRadii[item])
			t.recordFundamentalCycles(ctx, r.cycleBounds)
			return nil
		}
	})
}

func nearExactCost[W graph.Length](e *estimator[W]) algo.Cost {
	steps, ballArcs := e.nearExactSizes()
	// Half of each ball is closed to its search.
	localArcs := min(math.Pow(float64(ballArcs), float64(steps)), e.arcs) / 2
	cost := e.treesCost(min(e.nodes, e.arcs/float64(ballArcs)), e.arcs)
	cost.Parallel += e.nodes * (e.treeSeconds(localArcs) + secondsPerSearchArc*float64(ballArcs))
	return cost
}
