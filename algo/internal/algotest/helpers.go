// Package algotest holds the checks that the tests of several jobs' packages share.
package algotest

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// EachSmallGraph checks seeded graphs of up to three random parts, the first of
// them empty: directed and not, by hops, by whole weights and by real ones.
func EachSmallGraph(t *testing.T, seeds uint64, ints func(*testing.T, uint64, *graph.Graph[int64]), reals func(*testing.T, uint64, *graph.Graph[float64])) {
	for seed := range seeds {
		random := testgraph.Random(seed)
		var s testgraph.Sketch
		for range seed % 4 {
			s.Add(testgraph.Gnp(random, 1+random.IntN(25), 0.25*random.Float64()))
		}
		for _, directed := range []bool{false, true} {
			ints(t, seed, s.Hops(directed))
			ints(t, seed, testgraph.Build(s, directed, func() int64 { return random.Int64N(20) }))
			reals(t, seed, testgraph.Build(s, directed, random.Float64))
		}
	}
}

// CheckRefusals expects a one-call helper to refuse a bad tolerance and a
// cancelled context.
func CheckRefusals(t *testing.T, call func(context.Context, algo.Tolerance) error) {
	t.Helper()
	for _, bad := range []algo.Tolerance{{Stretch: 0.5}, {Stretch: 1, Additive: -1}, {Stretch: math.NaN()}} {
		if err := call(t.Context(), bad); err == nil || !strings.Contains(err.Error(), "tolerance") {
			t.Errorf("the tolerance %#v gives %v", bad, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := call(cancelled, algo.Exact()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

// CheckRefusalsOnGraphs is [CheckRefusals] for a helper that takes only a graph,
// on an empty one and on a grid.
func CheckRefusalsOnGraphs[R any](t *testing.T, helper func(context.Context, *graph.Graph[int64], algo.Tolerance) (R, error)) {
	t.Helper()
	for _, g := range []*graph.Graph[int64]{testgraph.Sketch{}.Hops(false), testgraph.Grid(5, 5).Hops(false)} {
		CheckRefusals(t, func(ctx context.Context, tolerance algo.Tolerance) error {
			_, err := helper(ctx, g, tolerance)
			return err
		})
	}
}

// CheckMethodNamed expects named to find each method, and to list them all when
// it is given another name.
func CheckMethodNamed[M any](t *testing.T, methods []M, named func(string) (M, error), nameOf func(M) string) {
	t.Helper()
	_, unknown := named("guess")
	for _, method := range methods {
		want := nameOf(method)
		if got, err := named(want); err != nil || nameOf(got) != want {
			t.Errorf("asked for %s and got %q, %v", want, nameOf(got), err)
		}
		if unknown == nil || !strings.Contains(unknown.Error(), want) {
			t.Errorf("the error for an unknown name does not list %s: %v", want, unknown)
		}
	}
}
