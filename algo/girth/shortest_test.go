package girth

import (
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/algotest"
)

func TestShortestKeepsTheTolerance(t *testing.T) {
	algotest.EachSmallGraph(t, 40, checkShortest[int64], checkShortest[float64])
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
	algotest.CheckRefusalsOnGraphs(t, Shortest[int64])
}

func TestMethodNamed(t *testing.T) {
	algotest.CheckMethodNamed(t, Methods[int64](), MethodNamed[int64], func(m Method[int64]) string { return m.Name })
}
