package contraction

import (
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestSamplesForecastTheCountedWork(t *testing.T) {
	for _, name := range []string{"grid", "cube", "conveyor", "path"} {
		family := testgraph.FamilyNamed(name)
		g := family.Sketch(testgraph.Random(1), 8000).Hops(family.Directed)
		expected, err := Estimate(t.Context(), g, algo.Options{})
		h, failure := Build(t.Context(), g, algo.Options{})
		if err != nil || failure != nil {
			t.Fatal(err, failure)
		}
		found := h.Forecast(algo.Options{})
		for _, ratio := range []float64{expected.Build.Seconds(1) * 1e9 / float64(h.effort.nanoseconds), expected.SearchSpace / found.SearchSpace} {
			if !(ratio > 1.0/3 && ratio < 3) {
				t.Errorf("%s: expected %+v, and found %+v after %+v", name, expected, found, h.effort)
			}
		}
		// Without stalling on ties, a search of these lattices expands several hundred nodes.
		if found.Core > 0 || found.SearchSpace > 100 {
			t.Errorf("%s: a core of %d nodes, and searches of %.0f", name, found.Core, found.SearchSpace)
		}
	}
}

func TestATrialSettlesWhatSamplesCannot(t *testing.T) {
	g := testgraph.SmallWorld(testgraph.Random(1), 16000).Hops(false)
	for allowance, fits := range map[float64]bool{0.01: false, 1: true} {
		opts := algo.Options{Prepared: &algo.Prepared{}}
		before, _ := Estimate(t.Context(), g, opts)
		learnt, err := prepared.Try(t.Context(), opts.Prepared, allowance)
		after, _ := Estimate(t.Context(), g, opts)
		if err != nil || before.Core == 0 || learnt != fits || (after.Core == 0) != fits || (after.Build.Seconds(1) == 0) != fits {
			t.Errorf("within %g s: %+v became %+v; error %v", allowance, before, after, err)
		}
	}
}

func TestABudgetStopsABuildOnAnyNumberOfThreads(t *testing.T) {
	g := testgraph.Grid(60, 60).Hops(false)
	h, err := Build(t.Context(), g, algo.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	for spare, want := range map[int64]error{-2: budget.ErrExceeded, 2: nil} {
		ctx, _ := budget.With(t.Context(), float64(h.effort.nanoseconds+spare)/1e9)
		if _, err := Build(ctx, g, algo.Options{Threads: 7}); !errors.Is(err, want) {
			t.Errorf("with %d ns to spare: %v", spare, err)
		}
	}
}
