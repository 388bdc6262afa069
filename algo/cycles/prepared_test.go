package cycles

import (
	"context"
	"reflect"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// spiedOn returns m, changed to add the core of each estimate and run to a list.
func spiedOn(m Method[int64], cores *[]*cyclic.Core[int64]) Method[int64] {
	cost, solve := m.cost, m.solve
	m.cost = func(e *estimator[int64]) algo.Cost {
		*cores = append(*cores, e.core)
		return cost(e)
	}
	m.solve = func(ctx context.Context, r *run[int64]) error {
		*cores = append(*cores, r.core)
		return solve(ctx, r)
	}
	return m
}

func TestARunReusesTheCoreThatAnEstimatePrepared(t *testing.T) {
	g, other := testgraph.Grid(6, 6).Hops(false), testgraph.Ring(9).Hops(false)
	for _, m := range Methods[int64]() {
		if m.Accepts&algo.Undirected == 0 {
			continue
		}
		var cores []*cyclic.Core[int64]
		m = spiedOn(m, &cores)
		estimate := func(g *graph.Graph[int64], set *algo.Prepared) (algo.Cost, *cyclic.Core[int64]) {
			cost, err := m.Estimate(t.Context(), g, algo.Options{Prepared: set})
			if err != nil {
				t.Fatal(err)
			}
			return cost, cores[len(cores)-1]
		}
		run := func(g *graph.Graph[int64], set *algo.Prepared) (*Result[int64], *cyclic.Core[int64]) {
			result, err := m.Run(t.Context(), g, algo.Options{Prepared: set})
			if err != nil {
				t.Fatal(err)
			}
			return result, cores[len(cores)-1]
		}
		wantCost, estimated := estimate(g, nil)
		wantResult, ran := run(g, nil)
		if ran == estimated {
			t.Errorf("%s: the run got the estimate's core without Prepared", m.Name)
		}

		set := &algo.Prepared{}
		_, first := estimate(g, set)
		if cost, core := estimate(g, set); core != first || cost != wantCost {
			t.Errorf("%s: a second estimate gives %v on core %p, want %v on %p", m.Name, cost, core, wantCost, first)
		}
		if result, core := run(g, set); core != first || !reflect.DeepEqual(result, wantResult) {
			t.Errorf("%s: the run gives %v on core %p, want %v on %p", m.Name, result, core, wantResult, first)
		}
		_, fresh := estimate(g, set)
		if fresh == first {
			t.Errorf("%s: the run left its core in Prepared", m.Name)
		}
		if _, core := run(other, set); core == fresh || core.Nodes() != other.Nodes() {
			t.Errorf("%s: another graph got a core of %d nodes", m.Name, core.Nodes())
		}
	}
}
