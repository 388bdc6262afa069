package apsp

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestArrangeRenumbersByComponent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 120, rapid.Bool().Draw(t, "directed"), true)
		a := Arrange(g)
		if !slices.Equal(slices.Sorted(slices.Values(a.Order)), nodeRange(0, int32(g.Nodes()))) || a.Graph.Arcs() != g.Arcs() {
			t.Fatalf("order %v is no renumbering", a.Order)
		}
		for tail, old := range a.Order {
			for i, head := range a.Graph.Neighbors(int32(tail)) {
				if weight, found := g.Weight(old, a.Order[head]); !found || weight != a.Graph.Weights(int32(tail))[i] {
					t.Fatalf("arc %d to %d is not the graph's", tail, head)
				}
			}
		}
		labels, count := a.Graph.Components()
		if len(a.Components) != count+1 || int(a.Components[count]) != g.Nodes() {
			t.Fatalf("%d components have the bounds %v", count, a.Components)
		}
		for node, label := range labels {
			if int32(node) < a.Components[label] || int32(node) >= a.Components[label+1] {
				t.Fatalf("node %d of component %d lies outside %v", node, label, a.Components)
			}
		}
	})
}
