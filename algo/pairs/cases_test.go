package pairs

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

type edge[W graph.Length] struct {
	tail, head int
	weight     W
}

func weighted[W graph.Length](directed bool, edges ...edge[W]) *graph.Graph[W] {
	var sketch testgraph.Sketch
	for _, e := range edges {
		sketch.Join(e.tail, e.head)
	}
	next := 0
	return testgraph.Build(sketch, directed, func() W {
		next++
		return edges[next-1].weight
	})
}

// serving returns the methods that take a query.
func serving[W graph.Length](g *graph.Graph[W], q Query, opts algo.Options) []Method[W] {
	return slices.DeleteFunc(Methods[W](), func(m Method[W]) bool {
		_, err := m.admit(g, q, opts)
		return errors.Is(err, algo.ErrUnsuitable)
	})
}

func TestEveryMethodGivesTheSameStatuses(t *testing.T) {
	sketch := testgraph.Path(40)
	island := int32(sketch.Add(testgraph.Path(2)))
	q := Query{Sources: []int32{0}, Targets: []int32{1, 0, island, 39}}
	opts := algo.Options{MaxDistance: new(1.0)}
	g := sketch.Hops(false)
	for _, m := range serving(g, q, opts) {
		got := verify(t, m, g, q, opts)
		if want := []Status{OK, OK, Unreachable, TooFar}; !slices.Equal(got.Statuses, want) || got.Distances[1] != 0 {
			t.Errorf("%s gives %+v", m.Name, got)
		}
	}
}

func TestALimitLeavesDirectedReachabilityExact(t *testing.T) {
	// Nearly acyclic, so that landmarks and searches both have pairs to decide.
	sketch := testgraph.Gnm(testgraph.Random(1), 200, 380)
	for i := 10; i < len(sketch.Tails); i++ {
		sketch.Tails[i], sketch.Heads[i] = min(sketch.Tails[i], sketch.Heads[i]), max(sketch.Tails[i], sketch.Heads[i])
	}
	g, q, opts := sketch.Hops(true), everyPair(200), algo.Options{MaxDistance: new(1.0)}
	for _, m := range serving(g, q, opts) {
		if got := verify(t, m, g, q, opts); !slices.Contains(got.Statuses, TooFar) {
			t.Errorf("%s finds no pair too far", m.Name)
		}
	}
}

func TestTheSearchGoesOnAfterTheSidesMeet(t *testing.T) {
	g := weighted(false, []edge[float64]{{0, 1, 1}, {1, 2, 1}, {2, 0, 1.5}}...)
	q, opts := Query{Pairs: []Pair{{2, 0}}}, algo.Options{Tolerance: new(algo.Exact())}
	for _, m := range serving(g, q, opts) {
		if got := collect(t, m, g, q, opts).Distances[0]; got != 1.5 {
			t.Errorf("%s gives %v", m.Name, got)
		}
	}
}

func TestPathsLeaveACycleOfLengthZero(t *testing.T) {
	g := weighted(true, []edge[int64]{{0, 1, 1}, {1, 2, 0}, {2, 1, 0}, {1, 3, 1}}...)
	q, opts := Query{Pairs: []Pair{{0, 3}, {2, 3}, {1, 1}}}, algo.Options{Paths: true}
	for _, m := range serving(g, q, opts) {
		if diff := cmp.Diff([][]int32{{0, 1, 3}, {2, 1, 3}, {1}}, verify(t, m, g, q, opts).Paths); diff != "" {
			t.Errorf("%s: %s", m.Name, diff)
		}
	}
}

func TestLongAndHeavyPathsDoNotSaturate(t *testing.T) {
	q := Query{Sources: []int32{0, 150}, Targets: []int32{300, 1}}
	heavy := testgraph.Build(testgraph.Path(301), false, func() int64 { return 1<<50 + 1 })
	for _, g := range []*graph.Graph[int64]{testgraph.Path(301).Hops(false), heavy} {
		for _, m := range serving(g, q, algo.Options{}) {
			verify(t, m, g, q, algo.Options{})
		}
	}
}

func TestMemoryStaysFlatWithManyDistinctSources(t *testing.T) {
	const nodes = 80_000
	g := testgraph.PowerLaw(testgraph.Random(1), nodes, 3*nodes, 2.2).Hops(false)
	var q Query
	for source := range int32(nodes) {
		q.Pairs = append(q.Pairs, Pair{source, (source*7 + 1) % nodes})
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	answered := 0
	err := bidirectional[int64]().Run(t.Context(), g, q, algo.Options{Threads: 2}, func(batch *Answers[int64]) error {
		answered += len(batch.Pairs)
		return nil
	})
	runtime.ReadMemStats(&after)
	if perPair := (after.TotalAlloc - before.TotalAlloc) / nodes; err != nil || answered != nodes || perPair > 200 {
		t.Errorf("%d answers took %d bytes each: %v", answered, perPair, err)
	}
}

func TestRunStopsForItsContextAndForEmit(t *testing.T) {
	g, q := testgraph.Grid(12, 12).Hops(false), everyPair(144)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	full := errors.New("the disk is full")
	for _, m := range Methods[int64]() {
		calls := 0
		fail := func(*Answers[int64]) error {
			calls++
			return full
		}
		if err := m.Run(cancelled, g, q, algo.Options{}, fail); !errors.Is(err, context.Canceled) || calls > 0 {
			t.Errorf("%s, cancelled: %v after %d batches", m.Name, err, calls)
		}
		if err := m.Run(t.Context(), g, q, algo.Options{}, fail); !errors.Is(err, full) || calls != 1 {
			t.Errorf("%s, failing to emit: %v after %d batches", m.Name, err, calls)
		}
	}
}

func TestBadQueriesAreRefused(t *testing.T) {
	g := testgraph.Path(3).Hops(false)
	for _, c := range []struct {
		method Method[int64]
		query  Query
		opts   algo.Options
		want   string
	}{
		{bidirectional[int64](), Query{Pairs: []Pair{{0, 3}}}, algo.Options{}, "names node 3"},
		{bidirectional[int64](), Query{Sources: []int32{-1}, Targets: []int32{0}}, algo.Options{}, "names node -1"},
		{bidirectional[int64](), Query{Pairs: []Pair{{0, 1}}, Sources: []int32{0}}, algo.Options{}, "one or the other"},
		{balls[int64](), Query{Pairs: []Pair{{0, 1}}}, algo.Options{}, "needs --sources and --targets"},
		{hubLabels[int64](), everyPair(3), algo.Options{Paths: true}, "no paths"},
		{emulator[int64](), everyPair(3), algo.Options{Tolerance: &algo.Tolerance{Stretch: 3}}, "--stretch 2 --additive 9"},
	} {
		if err := c.method.Run(t.Context(), g, c.query, c.opts, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s on %+v: got %v, want %q", c.method.Name, c.query, err, c.want)
		}
	}
}

func TestAnEmptyQueryHasNoAnswers(t *testing.T) {
	for _, m := range Methods[int64]() {
		if got := collect(t, m, testgraph.Sketch{}.Hops(false), Query{}, algo.Options{}); len(got.Pairs) > 0 {
			t.Errorf("%s gives %+v", m.Name, got)
		}
	}
}

func TestTolerancesGetTheLoosestPromiseWithinThem(t *testing.T) {
	for _, c := range []struct {
		method        Method[int64]
		want, promise algo.Tolerance
	}{
		{thorupZwick[int64](), algo.Tolerance{Stretch: 6.9}, algo.Tolerance{Stretch: 5}},
		{bunchMeet[int64](), algo.Tolerance{Stretch: 6.9}, algo.Tolerance{Stretch: 6}},
		{spannerMethod[int64](), algo.Tolerance{Stretch: 41}, algo.Tolerance{Stretch: 20}},
		{agarwal[int64](), algo.Tolerance{Stretch: 1.6}, algo.Tolerance{Stretch: 1.5}},
		{agarwal[int64](), algo.Tolerance{Stretch: 1.1}, algo.Tolerance{Stretch: 1.1}},
		{emulator[int64](), algo.Tolerance{Stretch: 3, Additive: 33}, algo.Tolerance{Stretch: 2, Additive: 9}},
		{emulator[int64](), algo.Tolerance{Stretch: 3, Additive: 34}, algo.Tolerance{Stretch: 3, Additive: 34}},
	} {
		if got, err := c.method.Admit(algo.Shape{}, &c.want); err != nil || got != c.promise {
			t.Errorf("%s within %v promises %v, %v; want %v", c.method.Name, c.want, got, err, c.promise)
		}
	}
}
