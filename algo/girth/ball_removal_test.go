package girth

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func removerOf(t rapid.TB, g *graph.Graph[int64], radius int) *ballRemover {
	core, err := cyclic.NewCore(context.Background(), g, 1)
	if err != nil {
		t.Fatal(err)
	}
	promise := algo.Tolerance{Stretch: 1, Additive: float64(2*radius + 1)}
	return newBallRemover(task[int64]{core: core, promise: promise, limit: graph.Infinity[int64]()})
}

// finish runs both steps, and fails unless they keep the promise.
func (r *ballRemover) finish(t rapid.TB, samples int, truth int64) {
	if err := r.removeSampled(context.Background(), testgraph.Random(1), samples); err != nil {
		t.Fatal(err)
	}
	if err := r.removeRest(context.Background()); err != nil || int64(len(r.cycle)) < truth || len(r.cycle) > int(truth)+2*r.radius+1 {
		t.Fatalf("got a cycle of %d for a girth of %d and r = %d: %v", len(r.cycle), truth, r.radius, err)
	}
}

// needle returns a graph of high girth with one triangle.
func needle(seed uint64, nodes, girth int) *graph.Graph[int64] {
	random := testgraph.Random(seed)
	s := testgraph.HighGirth(random, nodes, girth)
	at := random.IntN(nodes - 1)
	s.Ear(at, at+1, 2)
	return s.Hops(false)
}

func TestThePromiseHoldsForAnySample(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := needle(rapid.Uint64().Draw(t, "seed"), 300, rapid.IntRange(8, 30).Draw(t, "girth"))
		removerOf(t, g, rapid.IntRange(1, 4).Draw(t, "r")).finish(t, rapid.IntRange(0, 40).Draw(t, "samples"), 3)
	})
}

func TestASmallSampleAloneMissesTheCycle(t *testing.T) {
	r := removerOf(t, needle(1, 3000, 16), 1)
	if err := r.removeSampled(t.Context(), testgraph.Random(1), 3); err != nil || len(r.cycle) <= 3+3 {
		t.Errorf("three samples found a cycle of %d: %v", len(r.cycle), err)
	}
}

func TestLargerBallsSaveWork(t *testing.T) {
	g := testgraph.HighGirth(testgraph.Random(1), 3000, 18).Hops(false)
	work := func(radius int) int64 {
		r := removerOf(t, g, radius)
		r.finish(t, r.sampleSize(), 18)
		return r.work
	}
	if small, large := work(1), work(4); 2*large > small {
		t.Errorf("r = 1 follows %d arcs and r = 4 follows %d", small, large)
	}
}

func TestARingTakesLinearWork(t *testing.T) {
	const nodes = 20000
	r := removerOf(t, testgraph.Ring(nodes).Hops(false), 1)
	if r.finish(t, nodes, nodes); r.work > 20*nodes {
		t.Errorf("followed %d arcs", r.work)
	}
}
