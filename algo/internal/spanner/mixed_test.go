package spanner_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/internal/spanner"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestMixedKeepsItsBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := testgraph.Draw[int64](t, 80, false, false), rapid.IntRange(2, 6).Draw(t, "k")
		sub, err := spanner.Mixed(t.Context(), g, k, rapid.Uint64().Draw(t, "spanner seed"))
		if err != nil {
			t.Fatal(err)
		}
		checkBounds(t, g, sub, algo.Tolerance{Stretch: float64(k), Additive: float64(k - 1)})
	})
}

func TestMixedThinsOutADenseGraph(t *testing.T) {
	g := testgraph.Gnp(testgraph.Random(1), 400, 0.5).Hops(false)
	for k := 2; k <= 4; k++ {
		if sub, err := spanner.Mixed(t.Context(), g, k, 1); err != nil || sub.Edges() > g.Edges()/3 {
			t.Errorf("k = %d keeps %d of %d edges: %v", k, sub.Edges(), g.Edges(), err)
		}
	}
}
