package algotest

import (
	"context"
	"reflect"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// CycleMethod is a method of cycles or of the girth.
type CycleMethod[R any] interface {
	Estimate(context.Context, *graph.Graph[int64], algo.Options) (algo.Cost, error)
	Run(context.Context, *graph.Graph[int64], algo.Options) (R, error)
}

// CheckCoreReuse expects a method to pass its core on through [algo.Options.Prepared],
// and in no other way. The function latest returns the core of its last call.
func CheckCoreReuse[R any](t *testing.T, name string, m CycleMethod[R], latest func() *cyclic.Core[int64]) {
	t.Helper()
	g, other := testgraph.Grid(6, 6).Hops(false), testgraph.Ring(9).Hops(false)
	estimate := func(g *graph.Graph[int64], set *algo.Prepared) (algo.Cost, *cyclic.Core[int64]) {
		cost, err := m.Estimate(t.Context(), g, algo.Options{Prepared: set})
		if err != nil {
			t.Fatal(err)
		}
		return cost, latest()
	}
	run := func(g *graph.Graph[int64], set *algo.Prepared) (R, *cyclic.Core[int64]) {
		result, err := m.Run(t.Context(), g, algo.Options{Prepared: set})
		if err != nil {
			t.Fatal(err)
		}
		return result, latest()
	}
	wantCost, estimated := estimate(g, nil)
	wantResult, ran := run(g, nil)
	if ran == estimated {
		t.Errorf("%s: the run got the estimate's core without Prepared", name)
	}

	set := &algo.Prepared{}
	_, first := estimate(g, set)
	if cost, core := estimate(g, set); core != first || cost != wantCost {
		t.Errorf("%s: a second estimate gives %v on core %p, want %v on %p", name, cost, core, wantCost, first)
	}
	if result, core := run(g, set); core != first || !reflect.DeepEqual(result, wantResult) {
		t.Errorf("%s: the run gives %v on core %p, want %v on %p", name, result, core, wantResult, first)
	}
	_, fresh := estimate(g, set)
	if fresh == first {
		t.Errorf("%s: the run left its core in Prepared", name)
	}
	if _, core := run(other, set); core == fresh || core.Nodes() != other.Nodes() {
		t.Errorf("%s: another graph got a core of %d nodes", name, core.Nodes())
	}
}
