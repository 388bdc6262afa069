package girth

import (
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

func TestTheCheckCatchesAWrongCycle(t *testing.T) {
	right := func() *girth.Result[int64] {
		return &girth.Result[int64]{Length: 5, LowerBound: 4, Cycle: []int32{2, 3, 4, 0, 1}}
	}
	kindtest.WantOnlyFirstToPass(t, right, func(found *girth.Result[int64]) error {
		base, out := kindtest.RingOfFive()
		return (&workload[int64]{Simple: base}).verify(t.Context(), kind.NewChecker[int64](out, algo.Options{}, base.Keys), *found)
	}, map[string]func(*girth.Result[int64]){
		"out and back":   func(r *girth.Result[int64]) { r.Length, r.Cycle = 6, []int32{0, 1, 2, 3, 2, 1} },
		"another length": func(r *girth.Result[int64]) { r.Length = 6 },
		"no cycle":       func(r *girth.Result[int64]) { r.Length, r.Cycle = graph.Infinity[int64](), nil },
	})
}

func TestTheCheckFindsAShorterCycleAmongTheLightEdges(t *testing.T) {
	// The triangles 0, 1, 2 and 0, 1, 3 have the lengths 9 and 30.
	g, _, err := graph.Build(graph.Edges[int64]{
		Nodes: 5, Tails: []int32{0, 1, 2, 1, 3, 3, 4}, Heads: []int32{1, 2, 0, 3, 0, 4, 0}, Weights: []int64{9, 0, 0, 10, 11, 99, 99},
	})
	if err != nil {
		t.Fatal(err)
	}
	right := func() *girth.Result[int64] {
		return &girth.Result[int64]{Length: 9, LowerBound: 9, Cycle: []int32{0, 1, 2}}
	}
	kindtest.WantOnlyFirstToPass(t, right, func(found *girth.Result[int64]) error {
		base, out := kindtest.RingOfFive()
		base.G = g
		return (&workload[int64]{Simple: base}).verify(t.Context(), kind.NewChecker[int64](out, algo.Options{}, base.Keys), *found)
	}, map[string]func(*girth.Result[int64]){
		"the longer triangle": func(r *girth.Result[int64]) {
			*r = girth.Result[int64]{Length: 30, LowerBound: 30, Cycle: []int32{3, 0, 1}}
		},
	})
}
