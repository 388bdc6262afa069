package contraction

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestEverySearchIsExact(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkSearches[int64]))
	t.Run("reals", rapid.MakeCheck(checkSearches[float64]))
}

// exactness compares answers with the reference, cut off at the limit.
type exactness[W graph.Length] struct {
	t      *rapid.T
	graph  *graph.Graph[W]
	truths [][]W
	limit  W
}

func (e exactness[W]) check(what string, source, target int32, got W) {
	want := e.truths[source][target]
	if want > e.limit {
		want = graph.Infinity[W]()
	}
	if !algo.Keeps(algo.Exact(), want, got) {
		e.t.Fatalf("%s from %d to %d gives %v, want %v", what, source, target, got, want)
	}
}

func checkSearches[W graph.Length](t *rapid.T) {
	g := testgraph.Draw[W](t, 50, rapid.Bool().Draw(t, "directed"), rapid.Bool().Draw(t, "weighted"))
	e := exactness[W]{t: t, graph: g, truths: reference.AllDistances(g)}
	opts := algo.Options{Threads: 1}
	if limit := e.truths[0][g.Nodes()-1]; limit < graph.Infinity[W]() && rapid.Bool().Draw(t, "limited") {
		opts.MaxDistance = new(float64(limit))
	}
	e.limit = algo.Limit[W](opts)
	// A low degree limit leaves a core.
	h, err := newBuilder(g, opts, rapid.SampledFrom([]int{mostNeighbors, 3, 6, 0}).Draw(t, "most neighbors")).build(context.Background(), opts, math.Inf(1))
	if err != nil {
		t.Fatal(err)
	}
	e.checkPairQueries(h, rapid.IntRange(h.Core(), g.Nodes()).Draw(t, "transit nodes"))
	e.checkSweeps(h)
	e.checkBuckets(h)
}

func (e exactness[W]) checkPairQueries(h *Hierarchy[W], tableSize int) {
	table, err := h.NewTransitTable(context.Background(), tableSize, 2)
	if err != nil {
		e.t.Fatal(err)
	}
	withAccess := *table
	if err := h.FindAccessNodes(context.Background(), &withAccess, 2); err != nil {
		e.t.Fatal(err)
	}
	plain, tabled, byAccess := h.NewPairQuery(nil), h.NewPairQuery(table), h.NewPairQuery(&withAccess)
	for _, source := range h.nodeAt {
		for _, target := range h.nodeAt {
			e.check("the transit table", source, target, tabled.Distance(source, target))
			e.check("the access nodes", source, target, byAccess.Distance(source, target))
			distance := plain.Distance(source, target)
			e.check("the pair query", source, target, distance)
			if distance == graph.Infinity[W]() {
				continue
			}
			path := plain.Path()
			length, err := reference.WalkLength(e.graph, path)
			if err != nil || path[0] != source || path[len(path)-1] != target {
				e.t.Fatalf("the path from %d to %d is %v: %v", source, target, path, err)
			}
			e.check("the path", source, target, length)
		}
	}
}

func (e exactness[W]) checkSweeps(h *Hierarchy[W]) {
	s, first := h.NewSweeper(), len(h.nodeAt)/3
	rows := make([][]W, len(h.nodeAt))
	for i := range rows {
		rows[i] = make([]W, len(rows)-first)
	}
	s.Rows(h.nodeAt, int32(first), rows)
	for i, source := range h.nodeAt {
		for j, distance := range rows[i] {
			e.check("a sweep", source, int32(first+j), distance)
		}
	}
	targets := h.nodeAt[max(len(rows)-Lanes, 0):]
	s.Sweep(targets, true)
	for lane, target := range targets {
		for _, source := range h.nodeAt {
			e.check("an inward sweep", source, target, s.Distance(lane, source))
		}
	}
}

func (e exactness[W]) checkBuckets(h *Hierarchy[W]) {
	buckets, err := h.NewBuckets(context.Background(), h.nodeAt, 2)
	if err != nil {
		e.t.Fatal(err)
	}
	scan := buckets.NewScanner()
	for _, source := range h.nodeAt {
		for column, distance := range scan(source) {
			e.check("the buckets", source, h.nodeAt[column], distance)
		}
	}
}

func mustBuild(t *testing.T, g *graph.Graph[int64], threads int) *Hierarchy[int64] {
	t.Helper()
	h, err := Build(t.Context(), g, algo.Options{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func TestAMapContractsFullyAndAlikeOnAnyThreads(t *testing.T) {
	random := testgraph.Random(1)
	g := testgraph.Build(testgraph.Grid(40, 40), false, func() int64 { return 1 + random.Int64N(9) })
	h := mustBuild(t, g, 1)
	if h.Core() > 0 || int64(h.Arcs()) > 3*g.Arcs()/2 {
		t.Errorf("a grid of %d arcs leaves a core of %d and %d arcs", g.Arcs(), h.Core(), h.Arcs())
	}
	if !reflect.DeepEqual(h, mustBuild(t, g, 4)) {
		t.Error("four threads build another hierarchy than one")
	}
	if forecast, err := Estimate(t.Context(), g, algo.Options{}); err != nil || forecast.Core > 0 {
		t.Errorf("the forecast for a grid is %+v", forecast)
	}
}

// accessShare returns the share of the pairs from some sources that the access nodes answer alone.
func accessShare(t *testing.T, g *graph.Graph[int64], h *Hierarchy[int64], tableSize int) float64 {
	t.Helper()
	table, err := h.NewTransitTable(t.Context(), tableSize, 2)
	if err := errors.Join(err, h.FindAccessNodes(t.Context(), table, 2)); err != nil {
		t.Fatal(err)
	}
	const sources = 20
	query, byAccess := h.NewPairQuery(table), 0
	for source := int32(0); int(source) < g.Nodes(); source += int32(g.Nodes() / sources) {
		for target, want := range reference.Distances(g, source) {
			if got := query.Distance(source, int32(target)); got != want {
				t.Fatalf("%d to %d is %d, want %d", source, target, got, want)
			}
			if _, certain := table.distance(h.rankOf[source], h.rankOf[target]); certain {
				byAccess++
			}
		}
	}
	return float64(byAccess) / float64(sources*g.Nodes())
}

func TestAccessNodesAnswerMostPairsOfAMap(t *testing.T) {
	random := testgraph.Random(1)
	g := testgraph.Build(testgraph.Grid(40, 40), false, func() int64 { return 1 + random.Int64N(99) })
	if share := accessShare(t, g, mustBuild(t, g, 2), 300); share < 0.7 {
		t.Errorf("the access nodes answer %.2f of the pairs", share)
	}
}

func TestANodeWithTooManyAccessNodesSearchesUpward(t *testing.T) {
	// Each of 20 nodes lies beside all of a clique, which stays on top.
	const wide, others = 20, mostListed + 12
	var sketch testgraph.Sketch
	for other := range others {
		for node := range wide {
			sketch.Join(node, wide+other)
		}
		for before := range other {
			sketch.Join(wide+before, wide+other)
		}
	}
	g := sketch.Hops(false)
	h, err := newBuilder(g, algo.Options{}, others).build(t.Context(), algo.Options{}, math.Inf(1))
	if err != nil {
		t.Fatal(err)
	}
	if share := accessShare(t, g, h, others); share > 0.6 {
		t.Errorf("the access nodes answer %.2f of the pairs", share)
	}
}

func TestARandomGraphKeepsACoreAndItsSize(t *testing.T) {
	g := testgraph.Gnm(testgraph.Random(1), 2500, 12000).Hops(false)
	if h := mustBuild(t, g, 2); h.Core() < g.Nodes()/4 || int64(h.Arcs()) > 3*g.Arcs() {
		t.Errorf("%d arcs leave a core of %d and %d arcs", g.Arcs(), h.Core(), h.Arcs())
	}
	if forecast, err := Estimate(t.Context(), g, algo.Options{}); err != nil || forecast.Core < g.Nodes()/4 {
		t.Errorf("the forecast for a random graph is %+v", forecast)
	}
}

func TestBuildStopsAtTheMemoryLimit(t *testing.T) {
	_, err := Build(t.Context(), testgraph.Grid(40, 40).Hops(false), algo.Options{MaxMemory: 1 << 16})
	if !errors.Is(err, algo.ErrMemoryLimit) {
		t.Errorf("got %v", err)
	}
}
