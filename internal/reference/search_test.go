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
		nearest := search.Settle(root, inward, len(others))
		for _, node := range nearest {
			wantWithin(t, "Settle", search.Distances()[node], truth(node), search.Horizon)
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
	if cut := reference.NewCut(g, reference.Peeled(g), g.Nodes()); cut != nil {
		search = reference.NetworkOf(g).NewCycleSearch(cut.Peeled, graph.Infinity[W]())
		search.Cut = cut
		for node := range int32(g.Nodes()) {
			wantWithin(t, "Through with a cut", search.Through(node), reference.ShortestCycle(g, node), graph.Infinity[W]())
		}
	}
}

func TestCycleSearchesAgreeWithWholeOnes(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkCycleSearch[int64]))
	t.Run("reals", rapid.MakeCheck(checkCycleSearch[float64]))
}

func TestSearchesCrossNoListedNode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := draw[int64](t)
		node := rapid.Int32Range(0, int32(g.Nodes())-1)
		listed, source := rapid.SliceOfN(node, 1, 6).Draw(t, "listed"), node.Draw(t, "source")
		search := reference.NetworkOf(g).NoThrough(listed).NewSearch()
		for target := range int32(g.Nodes()) {
			isOpen := func(node int32) bool { return node == source || node == target || !slices.Contains(listed, node) }
			want := reference.Distances(g.Filter(func(tail, head int32, _ int64) bool { return isOpen(tail) && isOpen(head) }), source)[target]
			wantWithin(t, "Between", search.Between(source, target), want, search.Horizon)
			for range search.From(target, true) {
				continue
			}
			wantWithin(t, "From", search.Distances()[source], want, search.Horizon)
		}
	})
}
