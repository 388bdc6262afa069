package reference_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
)

// drawHorizon returns infinity, or a length that falls between those of the graph's paths.
func drawHorizon[W graph.Length](t *rapid.T, g *graph.Graph[W]) W {
	horizon := rapid.SampledFrom(reference.Distances(g, 0)).Draw(t, "horizon")
	if horizon < graph.Infinity[W]() {
		horizon = 2*horizon + W(1e-6*float64(horizon))
	}
	return horizon
}

func wantWithin[W graph.Length](t *rapid.T, what string, got, want, horizon W) {
	if want > horizon {
		want = graph.Infinity[W]()
	}
	if !algo.Keeps(algo.Exact(), want, got) {
		t.Fatalf("%s gives %v within %v, want %v", what, got, horizon, want)
	}
}

func checkSearch[W graph.Length](t *rapid.T) {
	g := draw[W](t)
	search, all := reference.NetworkOf(g).NewSearch(), reference.AllDistances(g)
	search.Horizon = drawHorizon(t, g)
	node := rapid.Int32Range(0, int32(g.Nodes())-1)
	for range 8 {
		root, inward, others := node.Draw(t, "root"), rapid.Bool().Draw(t, "inward"), rapid.SliceOfN(node, 1, 20).Draw(t, "others")
		truth := func(other int32) W {
			if inward {
				return all[other][root]
			}
			return all[root][other]
		}
		for i, got := range search.ToEach(root, inward, others) {
			wantWithin(t, "ToEach", got, truth(others[i]), search.Horizon)
		}
		var order []W
		for _, distance := range search.From(root, inward) {
			order = append(order, distance)
		}
		if !slices.IsSorted(order) {
			t.Fatalf("From yields the distances %v", order)
		}
		for other, got := range search.Distances() {
			wantWithin(t, "From", got, truth(int32(other)), search.Horizon)
		}
	}
}

func TestSearchesThatStopEarlyAgreeWithWholeOnes(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkSearch[int64]))
	t.Run("reals", rapid.MakeCheck(checkSearch[float64]))
}

func checkCycleSearch[W graph.Length](t *rapid.T) {
	g := draw[W](t)
	horizon := graph.Infinity[W]()
	if rapid.Bool().Draw(t, "bounded") {
		horizon = drawHorizon(t, g)
	}
	search := reference.NetworkOf(g).NewCycleSearch(reference.Peeled(g), horizon)
	for node := range int32(g.Nodes()) {
		wantWithin(t, "Through", search.Through(node), reference.ShortestCycle(g, node), horizon)
	}
}

func TestCycleSearchesAgreeWithWholeOnes(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkCycleSearch[int64]))
	t.Run("reals", rapid.MakeCheck(checkCycleSearch[float64]))
}
