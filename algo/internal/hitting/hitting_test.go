package hitting

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func draw(t *rapid.T) (g *graph.Topology, threshold int, set Set) {
	g, threshold = &testgraph.Draw[int64](t, 80, false, false).Topology, rapid.IntRange(1, 30).Draw(t, "threshold")
	set, err := Greedy(context.Background(), g, threshold)
	if err != nil {
		t.Fatal(err)
	}
	return g, threshold, set
}

func near(g *graph.Topology, node int32) []int32 { return append([]int32{node}, g.Neighbors(node)...) }

func TestEveryHeavyNodeHasAPivot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, threshold, set := draw(t)
		for node := range int32(g.Nodes()) {
			pivot := set.Pivot[node]
			if g.Degree(node) < threshold && pivot == Light {
				continue
			}
			if g.Degree(node) < threshold || !slices.Contains(set.Nodes, pivot) || !slices.Contains(near(g, node), pivot) {
				t.Fatalf("node %d of degree %d has pivot %d", node, g.Degree(node), pivot)
			}
		}
		if n := float64(g.Nodes()); float64(len(set.Nodes)) > n*(1+math.Log(n))/float64(threshold+1) {
			t.Fatalf("%d members pass the bound", len(set.Nodes))
		}
	})
}

func TestEveryChoiceCoversTheMost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, threshold, set := draw(t)
		covered := make([]bool, g.Nodes())
		gain := func(node int32) int {
			return len(slices.DeleteFunc(near(g, node), func(n int32) bool { return covered[n] || g.Degree(n) < threshold }))
		}
		for _, member := range set.Nodes {
			for other := range int32(g.Nodes()) {
				if gain(member) < max(1, gain(other)) {
					t.Fatalf("node %d covers %d, and node %d covers %d", member, gain(member), other, gain(other))
				}
			}
			for _, node := range near(g, member) {
				covered[node] = true
			}
		}
	})
}

func TestLightGraphHasLightEdgesAndPivotEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, threshold, set := draw(t)
		pivots := rapid.SampledFrom([][]int32{set.Pivot, nil}).Draw(t, "pivots")
		light, err := LightGraph(g, threshold, pivots)
		if err != nil {
			t.Fatal(err)
		}
		for a := range int32(g.Nodes()) {
			want := slices.DeleteFunc(slices.Clone(g.Neighbors(a)), func(b int32) bool {
				return min(g.Degree(a), g.Degree(b)) >= threshold && (pivots == nil || pivots[a] != b && pivots[b] != a)
			})
			if !slices.Equal(light.Neighbors(a), want) {
				t.Fatalf("node %d has neighbours %v, want %v", a, light.Neighbors(a), want)
			}
		}
	})
}

func TestExpectedSizeIsNearTheTruth(t *testing.T) {
	random := testgraph.Random(1)
	for name, sketch := range map[string]testgraph.Sketch{
		"random": testgraph.Gnp(random, 1000, 0.05), "hubs": testgraph.PowerLaw(random, 3000, 15000, 2.3),
		"geometric": testgraph.Geometric(random, 1000, 0.1), "grid": testgraph.Grid(30, 30),
	} {
		g := &sketch.Hops(false).Topology
		for _, threshold := range []int{3, 20} {
			set, err := Greedy(t.Context(), g, threshold)
			if expected := ExpectedSize(g, threshold); err != nil || expected > 4*len(set.Nodes)+16 || 2*expected < len(set.Nodes) {
				t.Errorf("%s at degree %d: expected %d members, got %d, %v", name, threshold, expected, len(set.Nodes), err)
			}
		}
	}
}

func TestGreedyStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Greedy(ctx, &testgraph.Ring(9).Hops(false).Topology, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
