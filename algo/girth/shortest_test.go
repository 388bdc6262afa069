package girth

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

func TestShortestKeepsTheTolerance(t *testing.T) {
	for seed := range uint64(40) {
		random := testgraph.Random(seed)
		var s testgraph.Sketch
		for range seed % 4 { // the first graph is empty
			s.Add(testgraph.Gnp(random, 1+random.IntN(25), 0.25*random.Float64()))
		}
		for _, directed := range []bool{false, true} {
			checkShortest(t, seed, s.Hops(directed))
			checkShortest(t, seed, testgraph.Build(s, directed, func() int64 { return random.Int64N(20) }))
			checkShortest(t, seed, testgraph.Build(s, directed, random.Float64))
		}
	}
}

func checkShortest[W graph.Length](t *testing.T, seed uint64, g *graph.Graph[W]) {
	t.Helper()
	truth := bruteForce(g)
	for _, tolerance := range []algo.Tolerance{{}, algo.Exact(), {Stretch: 1, Additive: 3}, {Stretch: 3}} {
		got, err := Shortest(t.Context(), g, tolerance)
		if err != nil {
			t.Fatalf("seed %d, %v: %v", seed, tolerance, err)
		}
		checkResult(t, g, got, truth, tolerance, graph.Infinity[W]())
	}
}

func TestShortestRefusesABadToleranceAndACancelledContext(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, g := range []*graph.Graph[int64]{testgraph.Sketch{}.Hops(false), testgraph.Grid(5, 5).Hops(false)} {
		for _, bad := range []algo.Tolerance{{Stretch: 0.5}, {Stretch: 1, Additive: -1}, {Stretch: math.NaN()}} {
			if _, err := Shortest(t.Context(), g, bad); err == nil {
				t.Errorf("%d nodes: the tolerance %#v was accepted", g.Nodes(), bad)
			}
		}
		if _, err := Shortest(cancelled, g, algo.Exact()); !errors.Is(err, context.Canceled) {
			t.Errorf("%d nodes and a cancelled context: %v", g.Nodes(), err)
		}
	}
}

func TestMethodNamed(t *testing.T) {
	_, unknown := MethodNamed[int64]("guess")
	for _, want := range Methods[int64]() {
		if got, err := MethodNamed[int64](want.Name); err != nil || got.Name != want.Name {
			t.Errorf("asked for %s and got %q, %v", want.Name, got.Name, err)
		}
		if unknown == nil || !strings.Contains(unknown.Error(), want.Name) {
			t.Errorf("the error for an unknown name does not offer %s: %v", want.Name, unknown)
		}
	}
}
