package spanner_test

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/spanner"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func checkBounds[W graph.Length](t *rapid.T, g, sub *graph.Graph[W], bounds ...algo.Tolerance) {
	truths, estimates := reference.AllDistances(g), reference.AllDistances(sub)
	for a := range truths {
		for b, truth := range truths[a] {
			for _, bound := range bounds {
				if !algo.Keeps(bound, truth, estimates[a][b]) {
					t.Fatalf("%d to %d is %v in the spanner and %v in the graph, outside %v", a, b, estimates[a][b], truth, bound)
				}
			}
		}
	}
}

func checkMultiplicative[W graph.Length](t *rapid.T) {
	g := testgraph.Draw[W](t, 60, false, rapid.Bool().Draw(t, "weighted"))
	k := rapid.IntRange(1, 4).Draw(t, "k")
	sub, err := spanner.Multiplicative(context.Background(), g, k, rapid.Uint64().Draw(t, "spanner seed"))
	if err != nil {
		t.Fatal(err)
	}
	bounds := []algo.Tolerance{{Stretch: float64(2*k - 1)}}
	if k == 2 && !g.Weighted() {
		bounds = append(bounds, algo.Tolerance{Stretch: 2, Additive: 1})
	}
	checkBounds(t, g, sub, bounds...)
}

func TestMultiplicativeKeepsItsStretch(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkMultiplicative[int64]))
	t.Run("reals", rapid.MakeCheck(checkMultiplicative[float64]))
}

func TestNearAdditiveKeepsEveryBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 120, false, false)
		levels := rapid.IntRange(2, 4).Draw(t, "levels")
		sub, err := spanner.NearAdditive(context.Background(), g, levels, algo.Options{Seed: rapid.Uint64().Draw(t, "spanner seed")})
		if err != nil {
			t.Fatal(err)
		}
		loose, _ := spanner.NearAdditiveBound(levels, 3)
		tight, _ := spanner.NearAdditiveBound(levels, 1.5)
		checkBounds(t, g, sub, loose, tight)
	})
}

func TestNearAdditiveBound(t *testing.T) {
	for _, c := range []struct {
		levels int
		want   algo.Tolerance
	}{
		{2, algo.Tolerance{Stretch: 1, Additive: 2}},
		{3, algo.Tolerance{Stretch: 1.5, Additive: 10}},
		{4, algo.Tolerance{Stretch: 2.125, Additive: 42}},
	} {
		if got, ok := spanner.NearAdditiveBound(c.levels, c.want.Stretch); !ok || got != c.want {
			t.Errorf("%d levels give %v, %v; want %v", c.levels, got, ok, c.want)
		}
	}
	if got, ok := spanner.NearAdditiveBound(3, 1); ok {
		t.Errorf("three levels claim %v without any stretch", got)
	}
}

func TestSpannersThinOutADenseGraph(t *testing.T) {
	random := testgraph.Random(1)
	sketch := testgraph.Gnp(random, 600, 0.5)
	hops := sketch.Hops(false)
	weighted := testgraph.Build(sketch, false, func() int64 { return random.Int64N(100) })
	for name, build := range map[string]func() (*graph.Graph[int64], error){
		"hops":          func() (*graph.Graph[int64], error) { return spanner.Multiplicative(t.Context(), hops, 2, 1) },
		"weights":       func() (*graph.Graph[int64], error) { return spanner.Multiplicative(t.Context(), weighted, 3, 1) },
		"near-additive": func() (*graph.Graph[int64], error) { return spanner.NearAdditive(t.Context(), hops, 3, algo.Options{}) },
	} {
		sub, err := build()
		if err != nil {
			t.Fatal(err)
		}
		if sub.Edges() > hops.Edges()/4 {
			t.Errorf("%s: %d of %d edges stay", name, sub.Edges(), hops.Edges())
		}
	}
}
