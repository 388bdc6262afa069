package cycles

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// roundtripLevelsMethod is within a factor of 2k+1+ε on a directed graph, in about
// m·n^α steps for each scale D, where α(1+α)^(k-1) = 1-α.
//
// A node with a round trip of at most 2kD through a landmark is removed for this
// scale, because the landmark offers (2k+1)D to every cycle up to D that passes it.
// From each other node, a [landmarkSearch] grows in levels of width D. A cycle up
// to D that touches one level lies within the next. So where the next level is not
// much larger, the method calls itself on that level and removes the inner one.
// Where no level qualifies, as always for k = 1, the search has still found the
// node's own cycle.
//
// The paper only sketches the recursion. Its test of size is derived here from α.
func roundtripLevelsMethod[W graph.Length]() Method[W] {
	tightest := algo.Tolerance{Stretch: 3 + leastEpsilon}
	return Method[W]{
		Info: algo.Info{
			Name: "roundtrip-levels", Reference: true, Accepts: algo.Directed | algo.Weighted, Promise: "×(2k+1+ε)",
			Source: paper + ", Theorems E.1 and E.2", Tightest: always(tightest),
			Fit: fitScales(tightest, func(stretch float64) int { return levelsFor(stretch).factor() }),
		},
		solve: roundtripLevels[W],
		cost: func(e *estimator[W]) algo.Cost {
			plan := levelsFor(e.promise.Stretch)
			count, scales := e.landmarkCount(plan.alpha), e.scales(e.promise.Stretch, plan.factor(), e.searchedShare())
			arcs := e.arcs / float64(count)
			if plan.levels > 1 { // A search of more than n^α nodes removes a level, whose nodes then need none.
				arcs = min(arcs, math.Pow(e.nodes, plan.alpha)*e.arcs/e.nodes)
			}
			// Most scales are far below the cycle, and their searches are small.
			return sum(e.landmarksCost(count, scales), algo.Cost{Serial: math.Sqrt(scales) * e.landmarkSearchSeconds(arcs)})
		},
	}
}

// levelPlan is the paper's k and α.
type levelPlan struct {
	levels int
	alpha  float64
}

func (p levelPlan) factor() int { return 2*p.levels + 1 }

func levelsFor(stretch float64) levelPlan {
	const mostLevels, halvings = 8, 30
	plan := levelPlan{levels: int(min(max((stretch/usualScaleRatio-1)/2, 1), mostLevels))}
	for i := range halvings {
		if alpha := plan.alpha + math.Ldexp(0.5, -i); alpha*math.Pow(1+alpha, float64(plan.levels-1)) <= 1-alpha {
			plan.alpha = alpha
		}
	}
	return plan
}

func roundtripLevels[W graph.Length](ctx context.Context, r *run[W]) error {
	plan := levelsFor(r.promise.Stretch)
	l, err := newLevelSearch(ctx, r.phase(0.5), plan)
	if err != nil {
		return err
	}
	return r.phase(0.5).eachScale(ctx, plan.factor(), func(scale W, nodes []int32) error { return l.solveScale(ctx, scale, nodes) })
}

// levelSearch is the method's state on one graph, which it keeps from scale to
// scale.
type levelSearch[W graph.Length] struct {
	*run[W]
	levelPlan
	search *landmarkSearch[W]
	// trips has each node's shortest round trip through a landmark.
	trips []W
	// Each scale is one round. A node is removed while its entry equals round.
	removedInRound []int32
	round          int32
	// small is n^α. A search that settles no more nodes than that is cheap enough
	// without removing any.
	small float64
}

func newLevelSearch[W graph.Length](ctx context.Context, r *run[W], plan levelPlan) (*levelSearch[W], error) {
	landmarks, err := r.placeLandmarks(ctx, r.landmarkCount(plan.alpha))
	if err != nil {
		return nil, err
	}
	nodes := r.g.Nodes()
	l := &levelSearch[W]{
		run: r, levelPlan: plan, search: newLandmarkSearch(r.g, landmarks),
		trips: slices.Repeat([]W{graph.Infinity[W]()}, nodes), removedInRound: make([]int32, nodes),
		small: float64(r.threshold(math.Pow(float64(nodes), plan.alpha))),
	}
	for i := range landmarks {
		for node, trip := range l.trips {
			l.trips[node] = min(trip, landmarks[i].roundtrip(int32(node)))
		}
	}
	return l, nil
}

func (l *levelSearch[W]) solveScale(ctx context.Context, scale W, nodes []int32) error {
	l.round++
	s, radius := l.search, W(l.levels)*scale
	s.open = func(node int32) bool { return l.removedInRound[node] != l.round && l.trips[node] > 2*radius }
	for _, node := range nodes {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if !s.open(node) || l.upperBounds[node] <= W(l.factor())*scale {
			continue
		}
		s.start(node, radius)
		if err := l.recordCycle(node, s.findCycle(ctx, scale)); err != nil {
			return err
		}
		if float64(len(s.settled)) > l.small {
			if err := l.removeLevel(ctx, scale); err != nil {
				return err
			}
		}
	}
	return nil
}

// removeLevel looks for the first level that is large enough to pay for a recursion
// on the next one. If there is one, it removes that level's nodes and recurses.
func (l *levelSearch[W]) removeLevel(ctx context.Context, scale W) error {
	s := l.search
	for level := 1; level < l.levels; level++ {
		s.growTo(ctx, W(level)*scale)
		inner := len(s.settled)
		s.growTo(ctx, W(level+1)*scale)
		if math.Pow(float64(len(s.settled)), 1+l.alpha) > float64(inner)*l.small {
			continue
		}
		for _, node := range s.settled[:inner] {
			l.removedInRound[node] = l.round
		}
		return l.recurse(ctx, scale, slices.Sorted(slices.Values(s.settled)))
	}
	return nil
}

// recurse solves one scale on the subgraph of the given sorted nodes. The subgraph
// holds no landmark, so it is smaller than this graph and the recursion ends.
func (l *levelSearch[W]) recurse(ctx context.Context, scale W, nodes []int32) error {
	subgraph, err := parallel.Detach(ctx, int64(len(nodes)), func() (*graph.Graph[W], error) { return inducedSubgraph(l.g, nodes) })
	if err != nil {
		return err
	}
	part := l.phase(0).withPromise(algo.Tolerance{Stretch: float64(l.factor())}, scale)
	return part.solveSubgraph(ctx, subgraph, nodes, func(ctx context.Context, r *run[W]) error {
		inner, err := newLevelSearch(ctx, r, l.levelPlan)
		if err != nil {
			return err
		}
		return inner.solveScale(ctx, scale, r.core.Representatives)
	})
}

// inducedSubgraph is [graph.Graph.Induced] for a few sorted nodes. Its time does
// not depend on the size of g.
func inducedSubgraph[W graph.Length](g *graph.Graph[W], nodes []int32) (*graph.Graph[W], error) {
	edges := graph.Edges[W]{Nodes: len(nodes), Directed: true}
	for tail, node := range nodes {
		weights := g.Weights(node)
		for i, neighbor := range g.Neighbors(node) {
			if head, inside := slices.BinarySearch(nodes, neighbor); inside {
				edges.Tails, edges.Heads = append(edges.Tails, int32(tail)), append(edges.Heads, int32(head))
				if weights != nil {
					edges.Weights = append(edges.Weights, weights[i])
				}
			}
		}
	}
	subgraph, _, err := graph.Build(edges)
	return subgraph, err
}
