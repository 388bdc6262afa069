package hitting

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestEachHeavyNodeHasAPivotInItsClassOrAnEarlierOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, least := testgraph.DrawSketch(t, 80).Hops(false), rapid.IntRange(1, 9).Draw(t, "least")
		thresholds := Doubling(&g.Topology, least)
		classes, pivots, err := Classes(context.Background(), &g.Topology, thresholds)
		if err != nil || thresholds[len(thresholds)-1] != least {
			t.Fatalf("thresholds %v, error %v", thresholds, err)
		}
		for node, pivot := range pivots {
			degree := g.Degree(int32(node))
			if (pivot == Light) != (degree < least) || degree >= 2*thresholds[0] {
				t.Fatalf("node %d of degree %d has the pivot %d; the thresholds are %v", node, degree, pivot, thresholds)
			}
			if pivot == Light {
				continue
			}
			class := slices.IndexFunc(classes, func(c Class) bool { return slices.Contains(c.Nodes, pivot) })
			if _, adjacent := g.Weight(int32(node), pivot); !adjacent && int(pivot) != node || degree >= classes[class].Below {
				t.Fatalf("node %d of degree %d has the pivot %d of %+v", node, degree, pivot, classes[class])
			}
		}
	})
}
