package capacity

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

func TestParallelEdgesThatTradeAreKept(t *testing.T) {
	net, dropped, err := NewNetwork(graph.Edges[int64]{
		Nodes: 2, Tails: []int32{0, 1, 0, 0, 1, 0}, Heads: []int32{1, 0, 1, 1, 1, 1}, Weights: []int64{1, 5, 5, 7, 1, 9},
	}, []float64{-3, 2, 2, 1, 9, 4})
	if err != nil {
		t.Fatal(err)
	}
	if want := (graph.Dropped{SelfLoops: 1, Parallel: 2}); dropped != want || net.Edges() != 3 {
		t.Errorf("dropped %+v and kept %d, want %+v and 3", dropped, net.Edges(), want)
	}
	want := &Steps[int64]{Sources: []int32{1, 1, 1}, Targets: []int32{0, 0, 0}, Capacities: []float64{-3, 2, 4}, Distances: []int64{1, 5, 9}}
	if diff := cmp.Diff(want, gather(t, pareto[int64](), net, Query{Pairs: []Pair{{1, 0}, {1, 1}}}, algo.Options{})); diff != "" {
		t.Error(diff)
	}
}

func TestBypassableNodesHaveAnArcBesideThem(t *testing.T) {
	// Node 1 lies beside the arc from 0 to 2, on a way of length 5 and capacity 3.
	for _, c := range []struct {
		length   int64
		capacity float64
		want     bool
	}{{5, 3, true}, {4, 9, true}, {6, 9, false}, {1, 2, false}} {
		net := input[int64]{
			graph.Edges[int64]{Nodes: 3, Directed: true, Tails: []int32{0, 1, 0}, Heads: []int32{1, 2, 2}, Weights: []int64{2, 3, c.length}},
			[]float64{3, 7, c.capacity},
		}.network(t)
		if diff := cmp.Diff([]bool{true, c.want, true}, net.bypassable); diff != "" {
			t.Errorf("beside an arc of length %d and capacity %v: %s", c.length, c.capacity, diff)
		}
	}
}

func TestBadNetworksAreRefused(t *testing.T) {
	edges := graph.Edges[int64]{Nodes: 2, Tails: []int32{0, 0}, Heads: []int32{1, 1}, Weights: []int64{1, 2}}
	for _, capacities := range [][]float64{{1, math.NaN()}, {math.Inf(-1), 1}, {1}} {
		if _, _, err := NewNetwork(edges, capacities); err == nil {
			t.Errorf("capacities %v were accepted", capacities)
		}
	}
	edges.Weights[1] = math.MaxInt64
	if _, _, err := NewNetwork(edges, []float64{1, 2}); !errors.Is(err, graph.ErrWeightsTooLarge) {
		t.Errorf("a huge edge beside a short one: %v", err)
	}
}

func TestBadQueriesAreRefused(t *testing.T) {
	net := input[int64]{edges: graph.Edges[int64]{Nodes: 2}}.network(t)
	for _, q := range []Query{{Sources: []int32{2}}, {Pairs: []Pair{{0, -1}}}, {Pairs: []Pair{{0, 1}}, Targets: []int32{1}}} {
		if _, _, err := pareto[int64]().Estimate(context.Background(), net, q, algo.Options{}); err == nil {
			t.Errorf("%+v was accepted", q)
		}
	}
}

func TestNetworksWithoutEdges(t *testing.T) {
	for _, m := range Methods[float64]() {
		for nodes := range 3 {
			net := input[float64]{edges: graph.Edges[float64]{Nodes: nodes}}.network(t)
			_, rows, err := m.Estimate(context.Background(), net, Query{}, algo.Options{})
			if got := gather(t, m, net, Query{}, algo.Options{}); err != nil || rows != 0 || len(got.Sources) != 0 {
				t.Errorf("%s on %d nodes: %d rows, %d predicted (%v)", m.Name, nodes, len(got.Sources), rows, err)
			}
		}
	}
}
