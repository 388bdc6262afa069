package apsp

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestEveryMethodKeepsItsPromise(t *testing.T) {
	t.Run("hops", func(t *testing.T) { keepsPromises[int64](t, false) })
	t.Run("real hops", func(t *testing.T) { keepsPromises[float64](t, false) })
	t.Run("integers", func(t *testing.T) { keepsPromises[int64](t, true) })
	t.Run("reals", func(t *testing.T) { keepsPromises[float64](t, true) })
}

func keepsPromises[W graph.Length](t *testing.T, weighted bool) {
	t.Helper()
	for _, m := range Methods[W]() {
		if weighted && m.Accepts&algo.Weighted == 0 {
			continue
		}
		t.Run(m.Name, rapid.MakeCheck(func(t *rapid.T) {
			directed := m.Accepts&algo.Directed != 0 && rapid.Bool().Draw(t, "directed")
			a := Arrange(testgraph.Draw[W](t, 72, directed, weighted))
			opts := drawOptions(t, m, a.Graph)
			matrix := checkMatrix(t, m, a, opts)
			checkRows(t, m, a, opts, matrix)
			cost, err := m.Estimate(context.Background(), a, opts)
			if err != nil || !(cost.Seconds(1) > 0 && cost.Seconds(1) < 1) || cost.Memory < 0 {
				t.Fatalf("estimate %+v, %v", cost, err)
			}
		}))
	}
}

var tolerances = []algo.Tolerance{
	algo.Exact(), {Stretch: 1, Additive: 2}, {Stretch: 1, Additive: 4}, {Stretch: 1, Additive: 5}, {Stretch: 1, Additive: 6},
	{Stretch: 1, Additive: 8}, {Stretch: 1.25, Additive: 2}, {Stretch: 2}, {Stretch: 2.5}, {Stretch: 3, Additive: 4},
}

// drawOptions draws a tolerance that m can keep, and sometimes a maximum distance.
func drawOptions[W graph.Length](t *rapid.T, m Method[W], g *graph.Graph[W]) algo.Options {
	kept := []*algo.Tolerance{nil}
	for i := range tolerances {
		if _, err := m.Admit(algo.ShapeOf(g), &tolerances[i]); err == nil {
			kept = append(kept, &tolerances[i])
		}
	}
	opts := algo.Options{
		Tolerance: kept[rapid.IntRange(0, 1<<20).Draw(t, "tolerance")%len(kept)],
		Threads:   rapid.IntRange(1, 3).Draw(t, "threads"),
		Seed:      rapid.Uint64().Draw(t, "method seed"),
	}
	if rapid.IntRange(0, 2).Draw(t, "bounded") == 2 {
		opts.MaxDistance = new(rapid.SampledFrom([]float64{2, 0, 1, 2.5, 4, 9, 30, 1e6, 1e30}).Draw(t, "limit"))
	}
	return opts
}

func TestUnsuitableRequestsAreRefused(t *testing.T) {
	weighted := Arrange(testgraph.Build(testgraph.Path(4), true, func() int64 { return 2 }))
	for _, m := range Methods[int64]() {
		_, matrixErr := m.Matrix(t.Context(), weighted, algo.Options{}, discard)
		_, rowsErr := m.Rows(t.Context(), weighted, algo.Options{}, discard)
		_, estimateErr := m.Estimate(t.Context(), weighted, algo.Options{})
		for _, err := range []error{matrixErr, rowsErr, estimateErr} {
			if errors.Is(err, algo.ErrUnsuitable) != (m.Accepts != algo.AnyGraph) {
				t.Errorf("%s on a weighted, directed graph: %v", m.Name, err)
			}
		}
		_, err := m.Matrix(t.Context(), Arrange(testgraph.Path(4).Hops(false)), algo.Options{MaxDistance: new(-1.0)}, discard)
		if got, want := fmt.Sprint(err), "the maximum distance is -1; it must be 0 or more"; got != want {
			t.Errorf("%s: got %q, want %q", m.Name, got, want)
		}
	}
}
