package pairs

// The emulator method keeps (2+ε, β) on hops. It samples about √n pivots, and
// calls an edge light unless both its ends are within one hop of a pivot. Let
// (1+δ, b) be the bound of a near-additive spanner.
//
// A pair with a light shortest path is served by bunch-meet on such a spanner
// of the light edges, within 2(1+δ)d + 2b.
//
// Any other shortest path has a first and a last node next to a pivot, which cut
// it into light stretches of x and z hops and a middle of y. The emulator joins
// the light spanner, a near-additive spanner of a (2, 1)-spanner of the graph,
// and the paths to the pivots. In it the pair is at most
// (1+δ)(x+z) + 2b + (1+δ)(2y+1) + b apart, and the detour through the nearer
// pivot adds 2(min(x, z) + 1) ≤ x+z+2. In all: 2(1+δ)d + 3b + 3 + δ.
//
// Departures: the paper keeps the outer stretches nearly exact with a second
// hierarchy of balls, after Chechik and Zhang, and leaves its β open. Those
// stretches are light, so the light spanner does the same for no more work.
// And the paper ties the spanners' levels to ε; here they are as many as the
// additive tolerance allows.

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/spanner"
)

const mostEmulatorLevels = 4

func emulator[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "emulator", Reference: true, Accepts: algo.Undirected, Promise: "×(2+ε) +β", Source: pairsPaper + ", Theorem 1.3",
			Tightest: func(algo.Shape) algo.Tolerance { return fitEmulator(algo.Exact()).promise },
			Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				promise := fitEmulator(want).promise
				return promise, want.Covers(promise)
			},
		},
		estimate: estimateEmulator[W],
		prepare: func(ctx context.Context, j *job[W]) (solver[W], error) {
			e, err := newEmulation(ctx, j)
			if err != nil {
				return nil, err
			}
			return func(ctx context.Context, r *round[W]) error {
				if err := e.followLightPaths(ctx, r.stage(0.6)); err != nil {
					return err
				}
				return e.detourThroughPivots(ctx, r.stage(0.4))
			}, nil
		},
	}
}

type emulatorParameters struct {
	// levels and bound are those of the near-additive spanners.
	levels         int
	bound, promise algo.Tolerance
}

// fitEmulator returns the parameters with the most levels whose promise is within
// want. If there are none, it returns those with the tightest promise.
func fitEmulator(want algo.Tolerance) emulatorParameters {
	for levels := mostEmulatorLevels; ; levels-- {
		bound, found := spanner.NearAdditiveBound(levels, min(max(want.Stretch/2, 1), 2))
		promise := algo.Tolerance{Stretch: 2 * bound.Stretch, Additive: math.Ceil(3*bound.Additive + 2 + bound.Stretch)}
		if levels == 2 || found && want.Covers(promise) {
			return emulatorParameters{levels, bound, promise}
		}
	}
}

type emulation[W graph.Length] struct {
	emulatorParameters
	pivots *bunch.Forest[W]
	// meetLight is bunch-meet on the light spanner, and inEmulator the job on the emulator.
	meetLight  solver[W]
	inEmulator *job[W]
}

func newEmulation[W graph.Length](ctx context.Context, j *job[W]) (*emulation[W], error) {
	forests, err := j.pivotForests(ctx, bunch.Shares(j.graph.Nodes(), 2)...)
	if err != nil {
		return nil, err
	}
	e := &emulation[W]{emulatorParameters: fitEmulator(j.promise), pivots: forests[0]}
	light, err := spanner.Once(j.opts.Shard, "light", j.graph, func() (*graph.Graph[W], error) {
		isLight := func(tail, head int32, _ W) bool { return max(e.pivots.Radius[tail], e.pivots.Radius[head]) > 1 }
		return spanner.NearAdditive(ctx, j.graph.Filter(isLight), e.levels, j.opts)
	})
	if err != nil {
		return nil, err
	}
	whole, err := spanner.Once(j.opts.Shard, "emulator", j.graph, func() (*graph.Graph[W], error) { return e.complete(ctx, j, light) })
	if err != nil {
		return nil, err
	}
	e.inEmulator = j.onSubgraph(whole, j.promise)
	inLight := j.onSubgraph(light, e.bound)
	inLight.opts.Seed++ // the same seed would pick the same pivots, and those have no light edges
	e.meetLight, err = inLight.prepareBunchMeet(ctx, 2)
	return e, err
}

// complete builds the emulator: the union of the light spanner, a near-additive
// spanner of a (2, 1)-spanner of the graph, and the paths to the pivots.
func (e *emulation[W]) complete(ctx context.Context, j *job[W], light *graph.Graph[W]) (*graph.Graph[W], error) {
	coarse, err := spanner.Multiplicative(ctx, j.graph, 2, j.opts.Seed)
	if err != nil {
		return nil, err
	}
	if coarse, err = spanner.NearAdditive(ctx, coarse, e.levels, j.opts); err != nil {
		return nil, err
	}
	union := spanner.Select(j.graph)
	union.AddGraph(light)
	union.AddGraph(coarse)
	union.AddForest(e.pivots)
	return union.Graph(), nil
}

func (e *emulation[W]) followLightPaths(ctx context.Context, r *round[W]) error {
	err := e.meetLight(ctx, r)
	for i, pair := range r.pairs {
		// A shortest path is light, or has an edge whose ends are both next to a pivot.
		heavy := e.pivots.Radius[pair.Source] + e.pivots.Radius[pair.Target] - 1
		r.lower[i] = max(min(algo.LowerBound(e.bound, r.lower[i]), heavy), radiusGap(e.pivots, pair))
	}
	return err
}

func (e *emulation[W]) detourThroughPivots(ctx context.Context, r *round[W]) error {
	// The detour's lower bounds hold for the emulator only, so they go to a copy.
	emulated := *r
	emulated.lower = slices.Clone(r.lower)
	return e.inEmulator.detour(ctx, &emulated, slices.Repeat([]bool{true}, len(r.pairs)), e.pivots, nil)
}

func estimateEmulator[W graph.Length](_ context.Context, j *job[W]) (algo.Cost, error) {
	levels, nodes := fitEmulator(j.promise).levels, float64(j.graph.Nodes())
	thin := j.spannerSeconds(levels)
	cost := j.estimateBunchMeet(2, thin)
	// Two near-additive spanners, which look up every edge that they keep, and the pivots' searches.
	cost.Parallel += 4*float64(levels)*math.Pow(nodes, 1/float64(levels))*j.spannerSeconds(2) + j.rounds()*math.Sqrt(nodes)*thin
	cost.Serial += 4 * spannerArcSeconds * float64(j.graph.Arcs())
	cost.Memory += 5*j.graph.Arcs() + 5*j.graph.Bytes()
	return cost, nil
}
