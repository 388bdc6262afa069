package capacity

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func randomInput(sketch testgraph.Sketch) input[int64] {
	random := testgraph.Random(2)
	in := input[int64]{edges: graph.Edges[int64]{Nodes: sketch.Nodes, Tails: sketch.Tails, Heads: sketch.Heads}}
	for range sketch.Tails {
		in.edges.Weights = append(in.edges.Weights, random.Int64N(30))
		in.capacities = append(in.capacities, float64(random.IntN(200)))
	}
	return in
}

func randomNetwork(nodes int) input[int64] {
	return randomInput(testgraph.Gnm(testgraph.Random(1), nodes, 5*nodes))
}

func TestBatchesIgnoreThreadsAndRowOrder(t *testing.T) {
	for _, m := range Methods[int64]() {
		in := randomNetwork(50)
		batches := func(threads int) (all []Steps[int64]) {
			opts := stretch(1.05)
			opts.Threads, opts.Paths = threads, true
			err := m.Run(context.Background(), in.network(t), Query{}, opts, func(batch *Steps[int64]) error {
				all = append(all, Steps[int64]{})
				all[len(all)-1].add(batch)
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
			return all
		}
		want := batches(1)
		slices.Reverse(in.edges.Tails)
		slices.Reverse(in.edges.Heads)
		slices.Reverse(in.edges.Weights)
		slices.Reverse(in.capacities)
		if len(want) < 2 || !reflect.DeepEqual(batches(3), want) {
			t.Errorf("%s: the %d batches differ", m.Name, len(want))
		}
	}
}

func TestStretchSavesRowsAsPredicted(t *testing.T) {
	for _, m := range Methods[int64]() {
		net, before := randomNetwork(nodesFor(m.Name, 200, 40)).network(t), 1<<30
		for _, a := range []float64{1.001, 1.1, 1.5} {
			rows := len(gather(t, m, net, Query{}, stretch(a)).Sources)
			cost, predicted, err := m.Estimate(context.Background(), net, Query{}, stretch(a))
			if ratio := float64(predicted) / float64(rows); err != nil || ratio < 0.8 || ratio > 1.25 || cost.Seconds(1) <= 0 || rows >= before {
				t.Errorf("%s at %v: %d rows after %d, %d predicted at %+v (%v)", m.Name, a, rows, before, predicted, cost, err)
			}
			before = rows
		}
	}
}

func TestEstimateExtrapolatesWhereOneSearchIsLong(t *testing.T) {
	net := randomInput(testgraph.Grid(260, 260)).network(t)
	_, rows, err := pareto[int64]().Estimate(context.Background(), net, Query{Sources: []int32{0, 30000}}, algo.Options{})
	if least := int64(2 * (net.Nodes() - 1)); err != nil || rows < least || rows > 200*least {
		t.Errorf("%d rows predicted for %d pairs and 200 capacities (%v)", rows, least, err)
	}
}

func TestRunsStop(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	failure := errors.New("the store is full")
	for _, m := range Methods[int64]() {
		net := randomNetwork(nodesFor(m.Name, 3000, 24)).network(t)
		accept, refuse := func(*Steps[int64]) error { return nil }, func(*Steps[int64]) error { return failure }
		if err := m.Run(cancelled, net, Query{}, algo.Options{}, accept); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: %v", m.Name, err)
		}
		if err := m.Run(context.Background(), net, Query{}, algo.Options{MaxMemory: 10_000}, accept); !errors.Is(err, algo.ErrMemoryLimit) {
			t.Errorf("%s, with little memory: %v", m.Name, err)
		}
		if err := m.Run(context.Background(), net, Query{}, algo.Options{}, refuse); !errors.Is(err, failure) {
			t.Errorf("%s, when emit fails: %v", m.Name, err)
		}
	}
}

func TestShardsWithOpenEndsAddUpToTheWhole(t *testing.T) {
	net, joined := randomNetwork(20).network(t), new(Steps[int64])
	for _, shard := range []algo.Shard{{First: 0, End: 7}, {First: 7, End: math.MaxInt64}, {First: 1 << 32, End: 1<<32 + 7}} {
		joined.add(gather(t, pareto[int64](), net, Query{}, algo.Options{Shard: &shard}))
	}
	if whole := gather(t, pareto[int64](), net, Query{}, algo.Options{}); !reflect.DeepEqual(joined, whole) {
		t.Errorf("the shards have %d steps, and the whole %d", len(joined.Sources), len(whole.Sources))
	}
}

func TestASearchThatSettlesFewNodesStopsWithItsContext(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	j := paretoJob(t, randomNetwork(20).network(t), Query{}, algo.Options{})
	if _, err := newIncrementalDijkstra(j, j.promise).run(cancelled, 0, j.endsOf(0), math.MaxInt64); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestLongPathsCountTowardsTheLimits(t *testing.T) {
	// The steps take 100 kB, and their paths 8 MB.
	net, first := randomInput(testgraph.Path(2000)).network(t), Query{Sources: []int32{0}}
	accept := func(*Steps[int64]) error { return nil }
	for paths, want := range map[bool]error{false: nil, true: algo.ErrMemoryLimit} {
		if err := pareto[int64]().Run(t.Context(), net, first, algo.Options{Paths: paths, MaxMemory: 1 << 20}, accept); !errors.Is(err, want) {
			t.Errorf("with Paths set to %v: got %v, want %v", paths, err, want)
		}
	}
	j := paretoJob(t, net, first, algo.Options{Paths: true})
	s := newIncrementalDijkstra(j, j.promise)
	if _, err := s.run(t.Context(), 0, j.endsOf(0), math.MaxInt64); err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.collect(cancelled, new(Steps[int64])); !errors.Is(err, context.Canceled) {
		t.Errorf("collecting the paths after the context has ended: %v", err)
	}
}
