package pairs

import (
	"context"
	"math"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func roadLike(side int) *graph.Graph[int64] {
	random := testgraph.Random(1)
	return testgraph.Build(testgraph.Grid(side, side), false, func() int64 { return 1 + random.Int64N(9) })
}

func randomPairs(nodes, count int) (q Query) {
	random := testgraph.Random(2)
	for range count {
		q.Pairs = append(q.Pairs, Pair{random.Int32N(int32(nodes)), random.Int32N(int32(nodes))})
	}
	return q
}

// workFromOneRoot returns the counted work of finding node 0's distance to every node.
func workFromOneRoot(g *graph.Graph[int64], limit int64, shared bool) float64 {
	s := newBidirectionalSearch(g, limit, nil)
	s.start(0, false)
	for node := range g.Nodes() {
		more := g.Nodes() - node - 1
		if !shared {
			more = 0
			s.start(0, false)
		}
		s.distance(context.Background(), int32(g.Nodes()-1-node), more)
	}
	return 1e-9 * float64(s.nanoseconds())
}

func TestSharedEndsAndLimitsSaveWork(t *testing.T) {
	for _, g := range []*graph.Graph[int64]{testgraph.Grid(30, 30).Hops(false), roadLike(30)} {
		alone := workFromOneRoot(g, graph.Infinity[int64](), false)
		shared, limited := workFromOneRoot(g, graph.Infinity[int64](), true), workFromOneRoot(g, 5, false)
		if max(shared, limited) > alone/10 {
			t.Errorf("weighted %v: the work is %g alone, %g shared and %g limited", g.Weighted(), alone, shared, limited)
		}
	}
}

func TestTheSearchKeepsAwayFromAHub(t *testing.T) {
	sketch := testgraph.Path(20)
	for leaf := range 5000 {
		sketch.Join(0, 20+leaf)
	}
	for _, pair := range []Pair{{0, 19}, {19, 0}} {
		s := newBidirectionalBFS(sketch.Hops(false), graph.Infinity[int64](), nil)
		s.start(pair.Source, false)
		if got := s.distance(t.Context(), pair.Target, 0); got != 19 || s.arcs() > 100 {
			t.Errorf("%v is %d apart after %d arcs", pair, got, s.arcs())
		}
	}
}

func TestKnownHubsSaveArcs(t *testing.T) {
	g := testgraph.PowerLaw(testgraph.Random(1), 5000, 20_000, 2.4).Hops(false)
	plain := newBidirectionalBFS(g, graph.Infinity[int64](), nil)
	informed := newBidirectionalBFS(g, graph.Infinity[int64](), findHubs(&g.Topology, 40))
	for _, pair := range randomPairs(g.Nodes(), 2000).Pairs {
		plain.start(pair.Source, false)
		informed.start(pair.Source, false)
		if want, got := plain.distance(t.Context(), pair.Target, 0), informed.distance(t.Context(), pair.Target, 0); got != want {
			t.Fatalf("%v is %d apart with hubs and %d without", pair, got, want)
		}
	}
	if informed.arcs() > plain.arcs()*2/3 {
		t.Errorf("the searches follow %d arcs with hubs and %d without", informed.arcs(), plain.arcs())
	}
}

func TestEveryWayThroughAHierarchyIsExact(t *testing.T) {
	random := testgraph.Random(1)
	g := testgraph.Build(testgraph.Gnm(random, 120, 400), true, func() int64 { return random.Int64N(9) })
	h, err := contraction.Build(t.Context(), g, algo.Options{})
	if err != nil {
		t.Fatal(err)
	}
	byPairs := func(transitNodes int, accessNodes bool, sweep float64) func(context.Context, *job[int64]) (solver[int64], error) {
		return func(ctx context.Context, j *job[int64]) (solver[int64], error) {
			return pairSolver(ctx, j, h, hierarchyPlan{Forecast: contraction.Forecast{Sweep: sweep}, transitNodes: transitNodes, accessNodes: accessNodes, pairSeconds: 1})
		}
	}
	m := hierarchy[int64]()
	for m.Name, m.prepare = range map[string]func(context.Context, *job[int64]) (solver[int64], error){
		"upward searches": byPairs(0, false, math.Inf(1)),
		"transit table":   byPairs(h.Core()+20, false, math.Inf(1)),
		"access nodes":    byPairs(h.Core()+20, true, math.Inf(1)),
		"sweeps":          byPairs(0, false, 0),
		"buckets":         func(ctx context.Context, j *job[int64]) (solver[int64], error) { return bucketSolver(ctx, j, h) },
	} {
		verify(t, m, g, Query{Sources: nodelist.All(120), Targets: nodelist.All(20)}, algo.Options{})
		verify(t, m, g, Query{Sources: nodelist.All(20), Targets: nodelist.All(120)}, algo.Options{})
	}
}

func TestAHierarchyIsUsedAsTheQuerySuggests(t *testing.T) {
	g := roadLike(300)
	plan := func(q Query, paths bool) hierarchyPlan {
		j, _ := hierarchy[int64]().admit(g, q, algo.Options{Paths: paths})
		forecast, err := contraction.Estimate(t.Context(), g, j.opts)
		if err != nil {
			t.Fatal(err)
		}
		return planHierarchy(j, forecast)
	}
	if got := plan(randomPairs(g.Nodes(), 1000), false); got.transitNodes == 0 || got.accessNodes || got.bucketSeconds > 0 {
		t.Errorf("a list: %+v", got)
	}
	if got := plan(randomPairs(g.Nodes(), g.Nodes()), false); !got.accessNodes {
		t.Errorf("a long list: %+v", got)
	}
	if got := plan(everyPair(500), false); got.bucketSeconds == 0 {
		t.Errorf("a square cross: %+v", got)
	}
	if got := plan(Query{Sources: nodelist.All(10), Targets: nodelist.All(g.Nodes())}, false); got.bucketSeconds > 0 || got.Sweep/got.pairSeconds > 5000 {
		t.Errorf("a few sources and every target: %+v", got)
	}
	if got := plan(everyPair(500), true); got.transitNodes > 0 || got.bucketSeconds > 0 {
		t.Errorf("a cross with paths: %+v", got)
	}
}

func TestEstimatesFavourTheMethodThatFitsTheGraph(t *testing.T) {
	road, social := roadLike(200), testgraph.PowerLaw(testgraph.Random(1), 30_000, 200_000, 2.4).Hops(false)
	for _, c := range []struct {
		graph   *graph.Graph[int64]
		pairs   int
		stretch float64
		want    string
	}{
		{social, 30_000, 1, "bidirectional"},
		{social, 30_000, 3, "bidirectional"},
		{road, 40_000, 1, "hierarchy"},
		{road, 20, 1, "bidirectional"},
	} {
		q, opts := randomPairs(c.graph.Nodes(), c.pairs), algo.Options{Tolerance: &algo.Tolerance{Stretch: c.stretch}}
		cheapest, least := "", math.Inf(1)
		for _, m := range serving(c.graph, q, opts) {
			cost, err := m.Estimate(t.Context(), c.graph, q, opts)
			if err != nil {
				t.Fatal(err)
			}
			if cost.Seconds(2) < least {
				cheapest, least = m.Name, cost.Seconds(2)
			}
		}
		if cheapest != c.want {
			t.Errorf("%d pairs at a stretch of %v go to %s, want %s", c.pairs, c.stretch, cheapest, c.want)
		}
	}
}

func TestPairsAcrossComponentsAreEstimatedAsFree(t *testing.T) {
	const nodes = 5000
	sketch := testgraph.Path(nodes)
	second := int32(sketch.Add(testgraph.Path(nodes)))
	g, within, across := sketch.Hops(false), randomPairs(nodes, nodes), randomPairs(nodes, nodes)
	for i := range across.Pairs {
		across.Pairs[i].Target += second
	}
	seconds := func(q Query) float64 {
		cost, err := bidirectional[int64]().Estimate(t.Context(), g, q, algo.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return cost.Parallel
	}
	if free, searched := seconds(across), seconds(within); free > searched/20 {
		t.Errorf("pairs that need no search are put at %g s, and those that do at %g s", free, searched)
	}
}
