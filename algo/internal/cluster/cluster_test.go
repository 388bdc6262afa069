package cluster_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cluster"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// checkGroups expects groups of bounded weak diameter that, with the rest, hold every node once.
func checkGroups(t *rapid.T, g *graph.Graph[int64], groups [][]int32, rest []int32, diameter int64) {
	all := slices.Sorted(slices.Values(append(slices.Concat(groups...), rest...)))
	if len(all) != g.Nodes() || len(slices.Compact(all)) != g.Nodes() {
		t.Fatalf("%v and %v are no partition of %d nodes", groups, rest, g.Nodes())
	}
	distances := reference.AllDistances(g)
	for _, group := range groups {
		for _, a := range group {
			for _, b := range group {
				if distances[a][b] > diameter {
					t.Fatalf("%d and %d share a group, but are %d apart", a, b, distances[a][b])
				}
			}
		}
	}
}

func TestClustersAreLargeAndCloseAndTheRemainderIsLight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, degree := testgraph.DrawSketch(t, 80).Hops(false), rapid.IntRange(1, 10).Draw(t, "degree")
		clusters, remainder := cluster.Decompose(&g.Topology, degree)
		checkGroups(t, g, clusters, remainder, 4)
		if slices.ContainsFunc(clusters, func(nodes []int32) bool { return len(nodes) <= degree }) {
			t.Fatalf("one of %v is too small", clusters)
		}
		if slices.ContainsFunc(remainder, func(node int32) bool { return g.Degree(node) >= degree }) {
			t.Fatalf("one of the remainder %v is heavy", remainder)
		}
	})
}

func TestAStretchOfTheTourIsSmallAndClose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sketch := testgraph.DrawSketch(t, 80)
		for node := 1; node < sketch.Nodes; node++ {
			sketch.Join(max(0, node-rapid.IntRange(1, 3).Draw(t, "link")), node)
		}
		g, size, diameter := sketch.Hops(false), rapid.IntRange(1, 20).Draw(t, "size"), rapid.IntRange(0, 10).Draw(t, "diameter")
		groups := cluster.EulerTour(&g.Topology, size, diameter)
		checkGroups(t, g, groups, nil, int64(diameter))
		if slices.ContainsFunc(groups, func(nodes []int32) bool { return len(nodes) == 0 || len(nodes) > size }) {
			t.Fatalf("one of %v is empty or too large", groups)
		}
	})
}

func TestATourOfAPathFillsItsGroups(t *testing.T) {
	if groups := cluster.EulerTour(&testgraph.Path(100).Hops(false).Topology, 10, 18); len(groups) != 10 {
		t.Errorf("got the groups %v", groups)
	}
}
