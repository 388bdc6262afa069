package reference_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func draw[W graph.Length](t *rapid.T) *graph.Graph[W] {
	var weigh func() W
	if rapid.Bool().Draw(t, "weighted") {
		weigh = testgraph.DrawWeights[W](t)
	}
	return testgraph.Build(testgraph.DrawCyclic(t, 48), rapid.Bool().Draw(t, "directed"), weigh)
}

// bellmanFord relaxes every arc until none helps, and so needs neither queue nor heap.
func bellmanFord[W graph.Length](g *graph.Graph[W], source int32) []W {
	distances := slices.Repeat([]W{graph.Infinity[W]()}, g.Nodes())
	distances[source] = 0
	for changed := true; changed; {
		changed = false
		for tail := range int32(g.Nodes()) {
			for _, head := range g.Neighbors(tail) {
				if weight, _ := g.Weight(tail, head); distances[tail]+weight < distances[head] {
					distances[head], changed = distances[tail]+weight, true
				}
			}
		}
	}
	return distances
}

func checkDistances[W graph.Length](t *rapid.T) {
	g := draw[W](t)
	source := rapid.Int32Range(0, int32(g.Nodes())-1).Draw(t, "source")
	if got, want := reference.Distances(g, source), bellmanFord(g, source); !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestDistancesAgreeWithBellmanFord(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkDistances[int64]))
	t.Run("reals", rapid.MakeCheck(checkDistances[float64]))
}

func checkCycles[W graph.Length](t *rapid.T) {
	g := draw[W](t)
	for node := range int32(g.Nodes()) {
		if got, want := reference.ShortestCycle(g, node), reference.ShortestCycleByRemoval(g, node); !algo.Keeps(algo.Exact(), want, got) {
			t.Fatalf("node %d: one search gives %v, brute force %v", node, got, want)
		}
	}
}

func TestTheTwoShortestCyclesAgree(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkCycles[int64]))
	t.Run("reals", rapid.MakeCheck(checkCycles[float64]))
}

func TestCycleLengthTakesOnlySimpleCycles(t *testing.T) {
	g := testgraph.Grid(2, 3).Hops(false)
	if length, err := reference.CycleLength(g, []int32{0, 1, 4, 3}); length != 4 || err != nil {
		t.Errorf("a square is %d long: %v", length, err)
	}
	for name, nodes := range map[string][]int32{
		"one node": {0}, "out and back": {0, 1}, "a node twice": {0, 1, 2, 1}, "a missing edge": {0, 1, 2},
	} {
		if _, err := reference.CycleLength(g, nodes); err == nil {
			t.Errorf("%s passes for a cycle", name)
		}
	}
}
