package rings

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func queryOf[W graph.Length](r testgraph.Ruled[W]) *Query[W] {
	return &Query[W]{Edges: r.Edges, MinEdges: r.MinEdges, Times: r.Times, Window: r.Window, NoThrough: r.NoThrough}
}

func allCycles[W graph.Length](t *testing.T, q *Query[W], opts algo.Options) (found []Cycle[W]) {
	t.Helper()
	err := q.Each(t.Context(), opts, func(_ int32, cycle Cycle[W]) error {
		found = append(found, cycle)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func isSame[W graph.Length](a, b Cycle[W]) bool {
	return a.Length == b.Length && slices.Equal(a.Nodes, b.Nodes) && slices.Equal(a.Edges, b.Edges)
}

func compareWithEnumeration[W graph.Length](t *testing.T, random *rand.Rand, unit W) {
	r := testgraph.RandomRuled(random, unit)
	q, opts, keys := queryOf(r), algo.Options{Threads: 1 + random.IntN(2)}, random.Perm(len(r.Tails))
	q.CompareEdges = func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) }
	if random.IntN(3) == 0 {
		opts.MaxDistance = new(float64(random.IntN(6)))
	}
	lengths := allCycles(t, q, opts)
	opts.Paths = true
	cycles, shortest := allCycles(t, q, opts), noCycle[W]()
	for node, got := range cycles {
		var want Cycle[W]
		if want.Length, want.Nodes, want.Edges = r.FirstCycle(int32(node), q.CompareEdges); want.Length > algo.Limit[W](opts) {
			want = noCycle[W]()
		}
		if !isSame(got, want) || lengths[node].Length != want.Length {
			t.Fatalf("node %d of %+v: got %v, and %v without paths; want %v", node, r, got, lengths[node].Length, want)
		}
		if want.Length < shortest.Length {
			shortest = want
		}
		for _, other := range cycles[:node] {
			hasSameEdges := slices.Equal(slices.Sorted(slices.Values(got.Edges)), slices.Sorted(slices.Values(other.Edges)))
			if hasSameEdges != isSame(q.Canonical(got), q.Canonical(other)) {
				t.Fatalf("%+v: %v and %v become %v and %v", r, got, other, q.Canonical(got), q.Canonical(other))
			}
		}
	}
	if got, err := q.Shortest(t.Context(), opts); err != nil || !isSame(got, shortest) {
		t.Fatalf("%+v: the shortest is %v (%v), want %v", r, got, err, shortest)
	}
}

func TestEveryNodeGetsTheFirstOfItsShortestCycles(t *testing.T) {
	for seed := range uint64(1000) {
		compareWithEnumeration(t, testgraph.Random(seed), int64(1))
		compareWithEnumeration(t, testgraph.Random(^seed), 0.5)
	}
}

func TestRoundedSumsLoseNoCycle(t *testing.T) {
	for seed := range uint64(400) {
		r := testgraph.RandomRuled(testgraph.Random(seed), 0.1)
		for node, got := range allCycles(t, queryOf(r), algo.Options{Paths: true, Threads: 1}) {
			want, _, _ := r.FirstCycle(int32(node), cmp.Compare)
			if got.Length != want && math.Abs(got.Length-want) > 1e-12 || (got.Nodes == nil) != math.IsInf(want, 1) {
				t.Fatalf("node %d of %+v: got %v, want %v", node, r, got, want)
			}
		}
	}
}

// randomQuery is too large to enumerate. One edge in three starts or ends at one of a few hubs.
func randomQuery(random *rand.Rand, nodes, edges int) *Query[int64] {
	q := &Query[int64]{Edges: graph.Edges[int64]{Nodes: nodes, Directed: random.IntN(2) == 0}}
	end := func() int32 { return int32(random.IntN([]int{3, nodes, nodes, nodes, nodes, nodes}[random.IntN(6)])) }
	for range edges {
		q.Tails, q.Heads = append(q.Tails, end()), append(q.Heads, end())
	}
	return q
}

func TestPlainRulesGiveThePlainCycles(t *testing.T) {
	for seed := range uint64(20) {
		random := testgraph.Random(seed)
		q := randomQuery(random, 300, 500)
		for i := 0; seed%2 == 0 && i < len(q.Tails); i++ {
			q.Weights = append(q.Weights, random.Int64N(20))
		}
		g, _, _ := graph.Build(q.Edges)
		for node, got := range allCycles(t, q, algo.Options{Paths: seed%4 < 2}) {
			if want := reference.ShortestCycle(g, int32(node)); got.Length != want {
				t.Fatalf("seed %d, node %d: got %v, want %v", seed, node, got, want)
			}
		}
	}
}

func TestTimesAtTheEndsOfTheirRange(t *testing.T) {
	q := &Query[int64]{
		Edges: graph.Edges[int64]{Nodes: 2, Directed: true, Tails: []int32{0, 1}, Heads: []int32{1, 0}},
		Times: []int64{math.MinInt64, math.MaxInt64},
	}
	if got := allCycles(t, q, algo.Options{}); got[0].Length != 2 || got[1].Length == 2 {
		t.Errorf("without a window: %v", got)
	}
	q.Window = new(int64(math.MaxInt64))
	if got := allCycles(t, q, algo.Options{}); got[0].Length == 2 {
		t.Errorf("the window is shorter than the cycle: %v", got)
	}
	q.Times[0] = 0
	if got := allCycles(t, q, algo.Options{}); got[0].Length != 2 {
		t.Errorf("the window is as long as the cycle: %v", got)
	}
}

func TestShardsTogetherGiveTheWhole(t *testing.T) {
	q, shared := randomQuery(testgraph.Random(1), 200, 600), &algo.Shared{}
	var joined []Cycle[int64]
	for first := int64(0); first < 200; first += 70 {
		joined = append(joined, allCycles(t, q, algo.Options{Paths: true, Shard: &algo.Shard{First: first, End: first + 70, Shared: shared}})...)
	}
	if !slices.EqualFunc(joined, allCycles(t, q, algo.Options{Paths: true}), isSame) {
		t.Error("the shards differ from the whole")
	}
}

func TestLimitsEndARun(t *testing.T) {
	const nodes = 40_000
	q := &Query[int64]{Edges: graph.Edges[int64]{Nodes: nodes, Directed: true}, Times: make([]int64, nodes)}
	for node := range int32(nodes) {
		q.Tails, q.Heads = append(q.Tails, node), append(q.Heads, (node+1)%nodes)
	}
	forecast, err := q.EstimateEach(t.Context(), algo.Options{Threads: 1})
	if err != nil || forecast.OnCycle != nodes || forecast.Seconds(1) < 1 || forecast.Memory < q.bytes()+nodes*labelBytes/2 {
		t.Errorf("the forecast for searches round a long loop is %+v (%v)", forecast, err)
	}
	ignore := func(int32, Cycle[int64]) error { return nil }
	for _, memory := range []int64{1, q.bytes() + q.finderBytes() + 1000} {
		if err := q.Each(t.Context(), algo.Options{Threads: 1, MaxMemory: memory}, ignore); !errors.Is(err, algo.ErrMemoryLimit) {
			t.Errorf("in %d bytes: %v", memory, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := q.Each(ctx, algo.Options{Progress: func(float64) { cancel() }}, ignore); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context has ended: %v", err)
	}
}

func TestBadQueriesAreRefused(t *testing.T) {
	edge := graph.Edges[int64]{Nodes: 2, Tails: []int32{0}, Heads: []int32{1}}
	heavy, outside := edge, edge
	heavy.Weights, outside.Nodes = []int64{1 << 61}, 1
	for _, q := range []*Query[int64]{
		{Edges: edge, MinEdges: 4}, {Edges: edge, Times: []int64{1, 2}}, {Edges: edge, Window: new(int64(1))},
		{Edges: edge, NoThrough: []int32{2}}, {Edges: heavy}, {Edges: outside},
	} {
		if _, err := q.Shortest(t.Context(), algo.Options{}); err == nil {
			t.Errorf("%+v was accepted", q)
		}
	}
}
