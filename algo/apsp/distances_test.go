package apsp

import (
	"errors"
	"fmt"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/algotest"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestDistancesKeepTheTolerance(t *testing.T) {
	for seed := range uint64(24) {
		random := testgraph.Random(seed)
		var s testgraph.Sketch
		for range seed % 4 { // the first graph is empty
			s.Add(testgraph.Gnp(random, 1+random.IntN(40), 0.3*random.Float64()))
		}
		for _, directed := range []bool{false, true} {
			checkDistances(t, seed, s.Hops(directed))
			// The sizes of these weights call for cells of every width.
			checkDistances(t, seed, testgraph.Build(s, directed, func() int64 { return random.Int64N(8 << (seed % 5 * 9)) }))
			checkDistances(t, seed, testgraph.Build(s, directed, random.Float64))
		}
	}
}

func checkDistances[W graph.Length](t *testing.T, seed uint64, g *graph.Graph[W]) {
	t.Helper()
	truths := reference.AllDistances(g)
	for _, tolerance := range []algo.Tolerance{{}, algo.Exact(), {Stretch: 1, Additive: 3}, {Stretch: 3}} {
		got, err := Distances(t.Context(), g, tolerance)
		if err != nil {
			t.Fatalf("seed %d, %v: %v", seed, tolerance, err)
		}
		checkWithin(t, fmt.Sprint("seed ", seed), got, truths, tolerance)
	}
}

func checkWithin[W graph.Length](t *testing.T, name string, got, truths [][]W, tolerance algo.Tolerance) {
	t.Helper()
	if len(got) != len(truths) {
		t.Fatalf("%s, %v: %d rows, want %d", name, tolerance, len(got), len(truths))
	}
	for source, row := range got {
		if len(row) != len(truths) || cap(row) != len(row) || row[source] != 0 {
			t.Fatalf("%s, %v: row %d has room for %d and is %v", name, tolerance, source, cap(row), row)
		}
		for target, truth := range truths[source] {
			if !algo.Keeps(tolerance, truth, row[target]) || row[target] > graph.Infinity[W]() {
				t.Fatalf("%s, %v: %d to %d is %v, not %v", name, tolerance, source, target, truth, row[target])
			}
		}
	}
}

// On a graph that a test can afford the planner picks an exact method, so this
// runs each method in its place. The workers share the larger component.
func TestDistancesGatherTheBlocksOfEveryMethod(t *testing.T) {
	s := testgraph.Ring(7)
	s.Add(testgraph.PowerLaw(testgraph.Random(1), 1000, 3000, 2.3))
	g := s.Hops(false)
	a, truths := Arrange(g), reference.AllDistances(g)
	if a.Components[1] <= smallComponent {
		t.Fatalf("the largest component has only %d nodes", a.Components[1])
	}
	for _, m := range Methods[int64]() {
		promise, admitErr := m.Admit(algo.ShapeOf(g), nil)
		got, err := m.distances(t.Context(), a, algo.Options{Threads: 2})
		if err := errors.Join(admitErr, err); err != nil {
			t.Fatal(err)
		}
		checkWithin(t, m.Name, got, truths, promise)
	}
}

func TestDistancesRefuseABadToleranceAndACancelledContext(t *testing.T) {
	algotest.CheckRefusalsOnGraphs(t, Distances[int64])
}

func TestMethodNamed(t *testing.T) {
	algotest.CheckMethodNamed(t, Methods[int64](), MethodNamed[int64], func(m Method[int64]) string { return m.Name })
}
