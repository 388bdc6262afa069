package apsp

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// checkBound holds a method to a bound that is tighter than its promise can state.
func checkBound(t failer, m Method[int64], a *Arranged[int64], opts algo.Options, bound func(d int64) int64) {
	t.Helper()
	matrix := checkMatrix(t, m, a, opts)
	for source, row := range reference.AllDistances(a.Graph) {
		for target, d := range row {
			if got := matrix[source][target]; d < graph.Infinity[int64]() && got > bound(d) {
				t.Fatalf("%s: %d to %d is %d, not %d", m.Name, source, target, d, got)
			}
		}
	}
}

func TestAnyThresholdsKeepThePromise(t *testing.T) {
	t.Run("acim", rapid.MakeCheck(func(t *rapid.T) {
		checkMatrix(t, acimWith(always(drawThresholds(t, 0, 0))), drawLong(t), algo.Options{})
	}))
	t.Run("two-approx", rapid.MakeCheck(func(t *rapid.T) {
		checkMatrix(t, twoApproxWith(always(drawThresholds(t, 1, 5))), drawLong(t), algo.Options{})
	}))
	t.Run("long-paths", rapid.MakeCheck(func(t *rapid.T) {
		degrees := drawThresholds(t, 0, 3)
		k := int64(2 + 2*len(degrees.perLevel))
		opts := algo.Options{Tolerance: &algo.Tolerance{Stretch: 2, Additive: float64(k - 2)}}
		checkBound(t, longPathsWith(always(degrees)), drawLong(t), opts, func(d int64) int64 { return max(2*d, d+k) })
	}))
	t.Run("short-paths", rapid.MakeCheck(func(t *rapid.T) {
		checkBound(t, shortPathsWith(always(drawThresholds(t, 2, 2))), drawLong(t), algo.Options{}, func(d int64) int64 {
			if d <= 3 {
				return d + 2
			}
			return d + 4
		})
	}))
}

// shortPathsAlone returns the worst error, on the pairs up to 3 apart, of the
// estimates that short-paths adds to its levels, less the named part.
func shortPathsAlone(t failer, g *graph.Graph[int64], degrees thresholds, without string) (worst int64) {
	t.Helper()
	ctx, topology := context.Background(), &g.Topology
	classes, pivots, _ := hitting.Classes(ctx, topology, append([]int{degrees.top}, degrees.perLevel...))
	s := &shortPaths[uint8]{graph: topology, thresholds: degrees, classes: classes, pivots: pivots}
	if without == "the third class" { // no pivot then has a node to start from
		s.pivots = slices.Repeat([]int32{hitting.Light}, g.Nodes())
	}
	if err := s.searchFromPivots(ctx, 2); err != nil {
		t.Fatalf("%v", err)
	}
	s.pivots = pivots
	lightest, _ := hitting.LightGraph(topology, degrees.perLevel[1], pivots)
	task := hops.Task[uint8]{Graph: lightest, Seeds: s.rows, Horizon: shortEstimate}
	switch without {
	case "shortcuts":
		task.Seeds = nil
	case "the product":
		s.classes[0].Nodes = nil
	}
	rows, _ := task.Table(ctx, 1, nodeRange(0, int32(g.Nodes())))
	for source, truths := range reference.AllDistances(g) {
		if without != "pivots' rows" {
			s.route(rows.Row(source), int32(source))
		}
		for target, d := range truths {
			if d <= 3 {
				worst = max(worst, excess(t, int64(rows.Row(source)[target]), d))
			}
		}
	}
	return worst
}

func TestShortPathsNeedsNoLevelsButEachOfItsCases(t *testing.T) {
	needed := map[string]bool{"the third class": false, "shortcuts": false, "the product": false, "pivots' rows": false}
	random := testgraph.Random(1)
	for round := range 40 {
		g := testgraph.PowerLaw(random, 150, 300+10*round, 2.3+random.Float64()).Hops(false)
		degrees := thresholds{top: 9 + random.IntN(9), perLevel: []int{5 + random.IntN(3), 3 + random.IntN(2)}}
		if worst := shortPathsAlone(t, g, degrees, ""); worst > 2 {
			t.Fatalf("round %d errs by %d", round, worst)
		}
		for part, known := range needed {
			needed[part] = known || shortPathsAlone(t, g, degrees, part) > 2
		}
	}
	for part, known := range needed {
		if !known {
			t.Errorf("no graph needed %s", part)
		}
	}
}

// worstStretch returns the largest estimate over truth among an oracle's rows.
func worstStretch(t failer, g *graph.Graph[int64], o *bunchOracle[int64, int64]) (worst float64) {
	t.Helper()
	route := o.newRouter()
	for source, truths := range reference.AllDistances(g) {
		row := slices.Repeat([]int64{kernel.None[int64]()}, g.Nodes())
		route(row, int32(source))
		for target, d := range truths {
			if excess(t, row[target], d) > 0 {
				worst = max(worst, float64(row[target])/float64(d))
			}
		}
	}
	return worst
}

func TestBunchesKeepTheirPromiseWithAnyLevels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 80, false, false)
		if a := Arrange(testgraph.Draw[int64](t, 80, false, true)); rapid.Bool().Draw(t, "weighted") {
			g = a.Graph.Slice(0, a.Components[1])
		}
		p := &problem[int64]{graph: g, cutoff: graph.Infinity[int64](), workers: 2, seed: rapid.Uint64().Draw(t, "sample")}
		shares := []float64{0.5, 0.25, 0.12, 0.05}[rapid.IntRange(0, 3).Draw(t, "skipped"):]
		epsilon := rapid.SampledFrom([]float64{0, 0.25, 1}).Draw(t, "epsilon")
		o, err := newBunchOracle[int64](context.Background(), p, shares, epsilon)
		if err != nil {
			t.Fatal(err)
		}
		if worst := worstStretch(t, g, o); worst > 2*(1+epsilon) {
			t.Fatalf("the stretch is %v", worst)
		}
	})
}

func TestEveryLevelOfBunchesMatters(t *testing.T) {
	random := testgraph.Random(1)
	g := testgraph.Build(testgraph.Grid(20, 20), false, func() int64 { return 1 + random.Int64N(30) })
	p := &problem[int64]{graph: g, cutoff: graph.Infinity[int64](), workers: 2}
	whole, err := newBunchOracle[int64](t.Context(), p, []float64{0.3, 0.1, 0.02}, 0)
	if err != nil {
		t.Fatal(err)
	}
	if worst := worstStretch(t, g, whole); worst <= 1 || worst > 2 {
		t.Fatalf("the stretch is %v", worst)
	}
	for i := range whole.levels {
		if worst := worstStretch(t, g, &bunchOracle[int64, int64]{slices.Delete(slices.Clone(whole.levels), i, i+1), whole.first}); worst <= 2 {
			t.Errorf("the stretch is only %v without level %d", worst, i+1)
		}
	}
	whole.first.graph = testgraph.Sketch{Nodes: g.Nodes()}.Hops(false)
	if worst := worstStretch(t, g, whole); worst <= 2 {
		t.Errorf("the stretch is only %v without the edge between two balls", worst)
	}
}

func TestSparsifyKeepsDistancesWithinItsFactor(t *testing.T) {
	random := testgraph.Random(1)
	g := testgraph.Build(testgraph.Gnp(random, 150, 0.5), false, func() int64 { return 1 + random.Int64N(1000) })
	edges := g.Edges()
	for _, epsilon := range []float64{0, 0.5} {
		sparse := sparsify(g, epsilon)
		estimates := slices.Concat(reference.AllDistances(sparse)...)
		for i, d := range slices.Concat(reference.AllDistances(g)...) {
			if !algo.Keeps(algo.Tolerance{Stretch: 1 + epsilon}, d, estimates[i]) {
				t.Fatalf("ε = %v: %d became %d", epsilon, d, estimates[i])
			}
		}
		if sparse.Edges() >= edges {
			t.Errorf("ε = %v keeps %d of %d edges", epsilon, sparse.Edges(), edges)
		}
		edges = sparse.Edges()
	}
}
