package labels

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestLabelSearchFindsExactLabels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sketch, directed := testgraph.DrawSketch(t, 80), rapid.Bool().Draw(t, "directed")
		g := sketch.Hops(directed)
		if rapid.Bool().Draw(t, "weighted") {
			g = weighted(sketch, directed)
		}
		p := mustSchedule(t, g, 0)
		finder := newLabelSearch(g, p, searchBounds[int64]{reach: graph.Infinity[int64]()},
			reference.Distances(g.Reverse(), p.hubs[0]), reference.Distances(g, p.hubs[0]))
		for node, want := range oneByOne(t, g, p)[out] {
			if p.lastHub[node] == 0 {
				continue
			}
			got := finder.labelOf(context.Background(), int32(node))
			slices.SortFunc(got, func(a, b entry[int64]) int { return int(a.hub - b.hub) })
			if !slices.Equal(got, want) {
				t.Fatalf("node %d gets %v, want %v", node, got, want)
			}
		}
	})
}

func TestEstimateIsNearTheEntries(t *testing.T) {
	for name, g := range map[string]*graph.Graph[int64]{
		"social": social(3000).Hops(false), "directed": social(3000).Hops(true), "weighted": weighted(social(3000), false),
		"dense": testgraph.Gnp(testgraph.Random(1), 300, 0.3).Hops(false), "map": weighted(testgraph.Grid(40, 40), false),
		"path": testgraph.Path(2000).Hops(false), "isolated": testgraph.Sketch{Nodes: 9}.Hops(true), "empty": testgraph.Sketch{}.Hops(false),
	} {
		for _, b := range []float64{0, 2, 4} {
			entries := mustBuild(t, g, additive(b)).Entries()
			cost, predicted, err := Estimate(context.Background(), g, additive(b))
			if err != nil || 2*predicted > 3*entries || 2*entries > 3*predicted || cost.Memory < 8*predicted {
				t.Errorf("%s at +%v: %d entries, predicted %d and %+v (%v)", name, b, entries, predicted, cost, err)
			}
		}
	}
}
