package apsp

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// The papers' thresholds leave most levels idle on a small graph, and the promise holds for any.
func TestAnyDegreeThresholdsKeepTheAdditivePromise(t *testing.T) {
	for name, kind := range map[string]productKind{"plain": plainProduct, "tour": tourProduct, "clusters": clusterProduct, "joint": jointProduct} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			degrees := drawThresholds(t, 1, 4)
			degrees.product = product{kind: kind, clusterDegree: rapid.IntRange(1, degrees.top).Draw(t, "cluster degree")}
			if kind == plainProduct && rapid.Bool().Draw(t, "sparse") {
				degrees.top = 0
			}
			checkMatrix(t, dhzMethod(plusTwoK(name, ""), always(degrees)), drawLong(t), plus(float64(2*len(degrees.perLevel))))
		}))
	}
}

func always(degrees thresholds) func(*problem[int64]) thresholds {
	return func(*problem[int64]) thresholds { return degrees }
}

func drawThresholds(t *rapid.T, fewestLevels, mostLevels int) thresholds {
	degrees := thresholds{perLevel: rapid.SliceOfNDistinct(rapid.IntRange(2, 12), fewestLevels, mostLevels, rapid.ID).Draw(t, "thresholds")}
	slices.SortFunc(degrees.perLevel, func(a, b int) int { return b - a })
	degrees.top = slices.Max(append([]int{2}, degrees.perLevel...)) + rapid.IntRange(0, 6).Draw(t, "top")
	return degrees
}

// drawLong draws a graph that is now and then too long for byte cells.
func drawLong(t *rapid.T) *Arranged[int64] {
	sketch := testgraph.DrawSketch(t, 100)
	if rapid.IntRange(0, 5).Draw(t, "tail") == 5 {
		sketch.Join(0, sketch.Add(testgraph.Path(260)))
	}
	return Arrange(sketch.Hops(false))
}

// layered returns a long graph whose degrees range from 2 to about 40.
func layered() *graph.Graph[int64] {
	return testgraph.Beads(testgraph.Random(3), 24, 0.7, 40, 3, 20, 6, 10, 3).Hops(false)
}

// cellsOf returns all the rows of a last level.
func cellsOf(t *testing.T, g *graph.Graph[int64], last level[uint8]) []uint8 {
	t.Helper()
	out := rowBuffer{size: g.Nodes() * g.Nodes()}
	if err := last.newFiller(&g.Topology)(t.Context(), 0, int32(g.Nodes()), &out); err != nil {
		t.Fatal(err)
	}
	return out.cells
}

// excess returns by how much an estimate passes the truth. None may fall short of it.
func excess(t failer, estimate, truth int64) int64 {
	if estimate < truth {
		t.Helper()
		t.Fatalf("the estimate %d is below the distance %d", estimate, truth)
	}
	return estimate - truth
}

// worstError returns by how much they pass the truth at most.
func worstError(t *testing.T, g *graph.Graph[int64], last level[uint8]) (worst int64) {
	t.Helper()
	cells := cellsOf(t, g, last)
	for i, truth := range slices.Concat(reference.AllDistances(g)...) {
		worst = max(worst, excess(t, int64(cells[i]), truth))
	}
	return worst
}

func TestEveryPartOfTheLevelsMatters(t *testing.T) {
	g := layered()
	for _, degrees := range []thresholds{{perLevel: []int{9}}, {perLevel: []int{18, 9, 4}}, {top: 18, perLevel: []int{5}}, {top: 18, perLevel: []int{9, 6, 4}}} {
		sets, err := degrees.hittingSets(t.Context(), &g.Topology)
		if err != nil {
			t.Fatal(err)
		}
		build := func(sets []hitting.Set) level[uint8] {
			last, err := lastLevel(context.Background(), &g.Topology, degrees, sets, uint8(hops.MostHops), 2)
			if err != nil {
				t.Fatal(err)
			}
			return last
		}
		allowed := int64(2 * len(degrees.perLevel))
		if worst := worstError(t, g, build(sets)); worst < 1 || worst > allowed {
			t.Errorf("%+v errs by %d; want 1 to %d", degrees, worst, allowed)
		}
		without := map[string]level[uint8]{}
		for i := range sets {
			if i > 0 || degrees.top > 0 {
				crippled := slices.Clone(sets)
				crippled[i].Nodes = nil
				without[fmt.Sprint("the rows of set ", i)] = build(crippled)
			}
		}
		crippled := slices.Clone(sets)
		crippled[len(sets)-1].Pivot = nil
		without["pivot edges"] = build(crippled)
		onlyPivots := build(sets)
		if onlyPivots.Graph, err = hitting.LightGraph(&g.Topology, 0, sets[len(sets)-1].Pivot); err != nil {
			t.Fatal(err)
		}
		without["light edges"] = onlyPivots
		for part, last := range without {
			if worst := worstError(t, g, last); worst <= allowed {
				t.Errorf("%+v errs by only %d without %s", degrees, worst, part)
			}
		}
	}
}

func TestThresholdsFollowThePaper(t *testing.T) {
	g := testgraph.CliqueChain(testgraph.Random(1), 8, 125).Hops(false) // n = 1000, m/n = 62
	for _, c := range []struct {
		rule     func(*problem[int64]) thresholds
		additive float64
		want     thresholds
	}{
		{sparseThresholds[int64], 2, thresholds{top: 0, perLevel: []int{8}}},
		{sparseThresholds[int64], 4, thresholds{top: 0, perLevel: []int{16, 4}}},
		{denseThresholds[int64], 2, thresholds{top: 100, perLevel: []int{10}}},
		{denseThresholds[int64], 4, thresholds{top: 64, perLevel: []int{16, 4}}},
		{denseThresholds[int64], 6, thresholds{top: 32, perLevel: []int{14, 6, 3}}},
	} {
		got := c.rule(&problem[int64]{graph: g, promise: algo.Tolerance{Stretch: 1, Additive: c.additive}})
		if got.top != c.want.top || !slices.Equal(got.perLevel, c.want.perLevel) {
			t.Errorf("+%v: got %+v, want %+v", c.additive, got, c.want)
		}
	}
}
