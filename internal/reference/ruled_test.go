package reference_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestRuledSearchAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(1000) {
		drawn := testgraph.RandomRuled(testgraph.Random(seed), int64(1))
		r := reference.Ruled[int64](drawn)
		slices.Sort(r.NoThrough)
		search := r.Index().NewSearch()
		for node := range int32(r.Nodes) {
			want, nodes, edges := drawn.FirstCycle(node, cmp.Compare)
			if got := search.Through(node, graph.Infinity[int64]()); got != want {
				t.Fatalf("node %d of %+v: got %d, want %d", node, r, got, want)
			}
			if nodes == nil {
				continue
			}
			if search.Through(node, want) != want || search.Through(node, want-1) != graph.Infinity[int64]() {
				t.Fatalf("node %d of %+v: the horizon is not kept", node, r)
			}
			if walked, err := r.CycleLength(node, nodes, edges); err != nil || walked != want {
				t.Fatalf("node %d of %+v: its cycle has length %d (%v), want %d", node, r, walked, err, want)
			}
		}
	}
}

func TestCycleLengthHoldsACycleToEachRule(t *testing.T) {
	nodes, edges := []int32{0, 1, 2}, []int32{0, 1, 2}
	for name, change := range map[string]func(*reference.Ruled[int64]){
		"":           func(*reference.Ruled[int64]) {},
		"order":      func(r *reference.Ruled[int64]) { r.Times[1] = 0 },
		"window":     func(r *reference.Ruled[int64]) { r.Window = new(int64(1)) },
		"no-through": func(r *reference.Ruled[int64]) { r.NoThrough = []int32{1} },
		"direction":  func(r *reference.Ruled[int64]) { r.Tails[1], r.Heads[1] = 2, 1 },
		"edges":      func(r *reference.Ruled[int64]) { r.MinEdges = 4 },
	} {
		r := reference.Ruled[int64]{
			Edges:    graph.Edges[int64]{Nodes: 3, Directed: true, Tails: []int32{0, 1, 2}, Heads: []int32{1, 2, 0}},
			MinEdges: 3, Times: []int64{1, 2, 3}, Window: new(int64(2)), NoThrough: []int32{0},
		}
		change(&r)
		if _, err := r.CycleLength(0, nodes, edges); (err == nil) != (name == "") {
			t.Errorf("with the change %q: %v", name, err)
		}
	}
}
