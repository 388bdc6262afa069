package capacity

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func paretoJob[W graph.Length](t rapid.TB, net *Network[W], q Query, opts algo.Options) *job[W] {
	t.Helper()
	j, err := pareto[W]().newJob(net, q, opts)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

// filled returns the steps that a filler gives in runs of laneCount roots.
func filled[W graph.Length](t rapid.TB, j *job[W], fill filler[W]) *Steps[W] {
	t.Helper()
	batch := new(Steps[W])
	for first := 0; first < len(j.roots); first += laneCount {
		if err := fill(first, min(first+laneCount, len(j.roots)), batch); err != nil {
			t.Fatal(err)
		}
	}
	return batch
}

func bellmanFordProperty[W graph.Length](t *rapid.T) {
	in := drawInput[W](t, 80)
	nodes := rapid.SliceOf(rapid.Int32Range(0, int32(in.edges.Nodes)-1))
	q := Query{Sources: nodes.Draw(t, "sources"), Targets: nodes.Draw(t, "targets")}
	j := paretoJob(t, in.network(t), q, stretch(rapid.SampledFrom([]float64{1, 1, 1.1, 1e30}).Draw(t, "stretch")))
	if want, got := filled(t, j, byDijkstra(t.Context(), j)), filled(t, j, byBellmanFord(t.Context(), j)); !reflect.DeepEqual(want, got) {
		t.Fatal(cmp.Diff(want, got))
	}
}

func TestBellmanFordFindsTheStepsOfDijkstra(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(bellmanFordProperty[int64]))
	t.Run("reals", rapid.MakeCheck(bellmanFordProperty[float64]))
}

func TestParetoKeepsItsPromiseByBellmanFord(t *testing.T) {
	in, opts := randomNetwork(2*laneCount+2), stretch(1)
	for i := range in.capacities {
		in.capacities[i] = float64(i % 4)
	}
	j := paretoJob(t, in.network(t), Query{}, opts)
	if finished, err := newMultiSourceSearch(j).run(t.Context(), j.roots[:laneCount]); !j.suitsBellmanFord() || !finished {
		t.Fatalf("Bellman-Ford does not finish: %v", err)
	}
	verify(t, in, func(Pair) bool { return true }, opts, gather(t, pareto[int64](), j.network, Query{}, opts))
}

func TestDijkstraTakesOverWherePathsAreLong(t *testing.T) {
	// Rows go round the ring against the order in which nodes pass them on.
	ring := testgraph.Ring(4000)
	in := input[int64]{edges: graph.Edges[int64]{Nodes: ring.Nodes, Directed: true, Tails: ring.Heads, Heads: ring.Tails}}
	j := paretoJob(t, in.network(t), Query{}, algo.Options{Shard: &algo.Shard{End: laneCount + 1}})
	if finished, err := newMultiSourceSearch(j).run(t.Context(), j.roots[:laneCount]); finished || err != nil {
		t.Fatalf("Bellman-Ford did not give up: %v", err)
	}
	if got := filled(t, j, byBellmanFord(t.Context(), j)); !reflect.DeepEqual(got, filled(t, j, byDijkstra(t.Context(), j))) {
		t.Errorf("the %d steps are not those of Dijkstra", len(got.Sources))
	}
}

func TestBellmanFordStopsWithItsContext(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	j := paretoJob(t, randomNetwork(laneCount).network(t), Query{}, algo.Options{})
	c := newMultiSourceSearch(j)
	if finished, err := c.run(cancelled, j.roots); finished || !errors.Is(err, context.Canceled) || c.work().kept > 0 {
		t.Errorf("finished is %v after %+v: %v", finished, c.work(), err)
	}
}
