package capacity

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/algotest"
)

// drawTolerance returns a tolerance to ask for, and the bound that it stands for.
func drawTolerance(t *rapid.T) (asked, bound algo.Tolerance) {
	asked = rapid.SampledFrom([]algo.Tolerance{{}, {Stretch: 1}, {Additive: 2}, {Stretch: 1, Additive: 2}, {Stretch: 1.5}, {Stretch: 7, Additive: 40}}).Draw(t, "tolerance")
	return asked, algo.Tolerance{Stretch: max(asked.Stretch, 1), Additive: asked.Additive}
}

func listProperty[W graph.Length](t *rapid.T) {
	in := drawInput[W](t, 18)
	node := rapid.Int32Range(0, int32(in.edges.Nodes)-1)
	list := rapid.SliceOf(rapid.Custom(func(t *rapid.T) Pair { return Pair{node.Draw(t, "source"), node.Draw(t, "target")} })).Draw(t, "list")
	list = append(list, list[:len(list)/2]...)
	before := slices.Clone(list)
	asked, bound := drawTolerance(t)
	steps, err := Distances(t.Context(), in.network(t), list, asked)
	if err != nil || !slices.Equal(list, before) {
		t.Fatalf("the call fails or changes the caller's list: %v", err)
	}
	verify(t, in, func(p Pair) bool { return slices.Contains(list, p) }, algo.Options{Tolerance: &bound}, steps)
}

func TestOneCallKeepsTheTolerance(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(listProperty[int64]))
	t.Run("reals", rapid.MakeCheck(listProperty[float64]))
}

func TestOneCallJoinsSeveralBatches(t *testing.T) {
	const nodes = 60
	net := randomNetwork(nodes).network(t)
	var list []Pair
	for i := range int32(nodes * nodes) {
		list = append(list, Pair{i % nodes, i / nodes})
	}
	want := gather(t, pareto[int64](), net, Query{}, algo.Options{})
	if got, err := Distances(t.Context(), net, list, algo.Exact()); err != nil || len(want.Distances) < 2*smallestBatch || !reflect.DeepEqual(got, want) {
		t.Errorf("the steps are not the %d of all pairs: %v", len(want.Distances), err)
	}
}

func TestAnEmptyListHasNoSteps(t *testing.T) {
	if got, err := Distances(t.Context(), randomNetwork(10).network(t), nil, algo.Tolerance{}); err != nil || !reflect.DeepEqual(got, &Steps[int64]{}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOneCallRefusesBadArguments(t *testing.T) {
	net := randomNetwork(3).network(t)
	call := func(ctx context.Context, list []Pair, tolerance algo.Tolerance) error {
		steps, err := Distances(ctx, net, list, tolerance)
		if steps != nil {
			t.Errorf("%v gets %+v", list, steps)
		}
		return err
	}
	for _, list := range [][]Pair{nil, {{0, 2}}} {
		algotest.CheckRefusals(t, func(ctx context.Context, tolerance algo.Tolerance) error { return call(ctx, list, tolerance) })
	}
	for _, pair := range []Pair{{0, 3}, {-1, 0}} {
		if err := call(t.Context(), []Pair{{0, 1}, pair}, algo.Exact()); err == nil || !strings.Contains(err.Error(), "outside") {
			t.Errorf("%v: %v", pair, err)
		}
	}
}

func TestMethodNamed(t *testing.T) {
	algotest.CheckMethodNamed(t, Methods[int64](), MethodNamed[int64], func(m Method[int64]) string { return m.Name })
}
