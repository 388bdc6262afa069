package labels

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func social(nodes int) testgraph.Sketch {
	return testgraph.PowerLaw(testgraph.Random(1), nodes, 4*nodes, 2.5)
}

func weighted(s testgraph.Sketch, directed bool) *graph.Graph[int64] {
	random := testgraph.Random(2)
	return testgraph.Build(s, directed, func() int64 { return 1 + random.Int64N(20) })
}

func mustSchedule[W graph.Length](t rapid.TB, g *graph.Graph[W], detour W) plan {
	t.Helper()
	p, err := schedule(context.Background(), g, byDegree(g), detour)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// oneByOne labels as the definition says: one pruned search after another.
func oneByOne[W graph.Length](t rapid.TB, g *graph.Graph[W], p plan) [2][][]entry[W] {
	t.Helper()
	b := newBuilder[W, W](g, graph.Infinity[W](), algo.Options{}, math.MaxInt64)
	b.plan = p
	s, err := b.newDijkstraScratch(len(p.hubs)), b.allocate()
	for hub := range int32(len(p.hubs)) {
		for _, side := range b.sides {
			s.visits = s.visits[:0]
			err = errors.Join(err, b.prunedSearch(context.Background(), s, p.hubs[hub], hub, side))
			for _, v := range s.visits {
				b.labels[side][v.node] = append(b.labels[side][v.node], entry[W]{hub, v.distance})
			}
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return b.labels
}

func TestMultiSourceBFSAndPropagationGiveTheSmallestLabels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, detour := testgraph.Draw[int64](t, 300, rapid.Bool().Draw(t, "directed"), false), rapid.Int64Range(0, 5).Draw(t, "detour")
		got := newBuilder[int64, int64](g, graph.Infinity[int64](), algo.Options{}, math.MaxInt64)
		inOrder := func(context.Context, int64) (plan, error) { return mustSchedule(t, g, detour), nil }
		err := got.buildLayer(context.Background(), &ranking[int64, int64]{schedule: inOrder}, detour, nil)
		if want := oneByOne(t, g, got.plan); err != nil || !reflect.DeepEqual(got.labels, want) {
			t.Fatalf("the labels differ from those of single searches (%v)", err)
		}
	})
}

func TestLongPathsDoNotSaturate(t *testing.T) {
	lollipop := testgraph.Gnp(testgraph.Random(1), 70, 0.5)
	lollipop.Join(0, lollipop.Add(testgraph.Path(600)))
	checkPromise(t, lollipop.Hops(false), additive(0))
	checkPromise(t, testgraph.Ring(600).Hops(true), additive(0))
	index := mustBuild(t, testgraph.Ring(7000).Hops(false), additive(0))
	var entries int64
	for node := range int32(7000) {
		hubs, _ := index.Out(node)
		entries += int64(len(hubs))
	}
	if got := index.Distance(0, 3500); got != 3500 || entries != index.Entries() || entries > 25*7000 {
		t.Errorf("half the ring is %d, from %d entries counted as %d", got, entries, index.Entries())
	}
}

func TestLabelsIgnoreThreads(t *testing.T) {
	for name, g := range map[string]*graph.Graph[int64]{
		"hops": social(3000).Hops(false), "directed": social(3000).Hops(true),
		"weights": weighted(social(3000), false), "map": weighted(testgraph.Grid(30, 30), false),
	} {
		for _, opts := range []algo.Options{additive(0), additive(2), {Tolerance: &algo.Tolerance{Stretch: 2}}} {
			opts.Threads = 1
			want := mustBuild(t, g, opts)
			opts.Threads = 5
			if !reflect.DeepEqual(mustBuild(t, g, opts), want) {
				t.Errorf("%s within %v: the labels differ", name, opts.Tolerance)
			}
		}
	}
}

func TestToleranceShrinksLabels(t *testing.T) {
	for unit, g := range map[float64]*graph.Graph[int64]{1: social(2000).Hops(false), 5: weighted(social(2000), false)} {
		before := int64(math.MaxInt64)
		for _, b := range []float64{0, 2 * unit, 4 * unit} {
			index := mustBuild(t, g, additive(b))
			if index.Promise().Additive != b || index.Entries() > before/10*9 {
				t.Errorf("+%v promises %v with %d entries, after %d", b, index.Promise(), index.Entries(), before)
			}
			before = index.Entries()
		}
	}
}

func TestStretchAndDirectionShrinkLabels(t *testing.T) {
	for name, c := range map[string]struct {
		g    *graph.Graph[int64]
		want algo.Tolerance
	}{
		"hops":              {social(4000).Hops(false), algo.Tolerance{Stretch: 3}},
		"weights":           {weighted(social(4000), false), algo.Tolerance{Stretch: 3}},
		"directed":          {social(4000).Hops(true), algo.Tolerance{Stretch: 1, Additive: 6}},
		"directed, weights": {weighted(social(4000), true), algo.Tolerance{Stretch: 1, Additive: 50}},
		"map":               {weighted(testgraph.Grid(50, 50), false), algo.Tolerance{Stretch: 5}},
	} {
		exact, within := mustBuild(t, c.g, additive(0)), mustBuild(t, c.g, algo.Options{Tolerance: &c.want})
		if within.Promise() != c.want || within.Entries() > exact.Entries()*6/10 {
			t.Errorf("%s: %v takes %d entries, and exact %d", name, within.Promise(), within.Entries(), exact.Entries())
		}
	}
}

func TestBunchesAreSmallOnAGraphWithoutHubs(t *testing.T) {
	const nodes = 4000
	g := weighted(testgraph.Gnm(testgraph.Random(1), nodes, 4*nodes), false)
	for _, levels := range []float64{2, 3, 4} {
		opts := algo.Options{Tolerance: &algo.Tolerance{Stretch: 2 * levels}}
		index, err := thorupZwick[int64]().Build(context.Background(), g, opts, math.MaxInt64)
		if err != nil {
			t.Fatal(err)
		}
		_, predicted, err := thorupZwick[int64]().Estimate(context.Background(), g, opts)
		entries, theory := float64(index.Entries()), levels*math.Pow(nodes, 1+1/levels)
		if err != nil || index.Promise().Stretch != 2*levels-1 || entries > 1.3*theory || math.Abs(float64(predicted)/entries-1) > 0.25 {
			t.Errorf("%v: %g entries, where theory has %g and the estimate %d (%v)", index.Promise(), entries, theory, predicted, err)
		}
	}
}

func TestRoundTripsRetireAllThatAreShortEnough(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, detour := testgraph.Draw[int64](t, 40, true, rapid.Bool().Draw(t, "weighted")), rapid.Int64Range(1, 30).Draw(t, "detour")
		p := mustSchedule(t, g, detour)
		if len(p.hubs) == 0 {
			return
		}
		there, back := reference.Distances(g, p.hubs[0]), reference.Distances(g.Reverse(), p.hubs[0])
		for node, hub := range p.lastHub {
			if (hub == 0) != (there[node]+back[node] <= detour) {
				t.Fatalf("hub %d retires node %d, whose round trip to the first is %d + %d", hub, node, there[node], back[node])
			}
		}
	})
}

func TestMaxDistanceStopsTheSearches(t *testing.T) {
	for _, g := range []*graph.Graph[int64]{testgraph.Grid(30, 30).Hops(false), weighted(testgraph.Grid(30, 30), false)} {
		limit := 3.0
		index := mustBuild(t, g, algo.Options{MaxDistance: &limit})
		for node := range int32(g.Nodes()) {
			if _, distances := index.In(node); slices.Max(distances) > 3 {
				t.Fatalf("node %d has hubs at %v", node, distances)
			}
		}
	}
}

func TestMapsAreOrderedByContraction(t *testing.T) {
	grid, hubs := weighted(testgraph.Grid(40, 40), false), social(2000).Hops(false)
	for g, want := range map[*graph.Graph[int64]]bool{grid: true, hubs: false} {
		if p, _, err := prunedLandmarks[int64]().prepare(t.Context(), g, algo.Options{}, true); err != nil || p.byHierarchy != want {
			t.Errorf("a graph of %d nodes is ordered by a hierarchy: %v; error %v", g.Nodes(), !want, err)
		}
	}
	var entriesByDegree int64
	for _, label := range oneByOne(t, grid, mustSchedule(t, grid, 0))[in] {
		entriesByDegree += int64(len(label))
	}
	index := mustBuild(t, grid, additive(0))
	if index.Entries() > entriesByDegree/2 || index.Distance(0, 1599) != reference.Distances(grid, 0)[1599] {
		t.Errorf("%d entries, against %d by degree", index.Entries(), entriesByDegree)
	}
}

func TestBuildsStopAtTheirLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	for _, g := range []*graph.Graph[int64]{social(3000).Hops(false), weighted(social(3000), false)} {
		entries := mustBuild(t, g, algo.Options{}).Entries()
		if _, err := BuildWithin(context.Background(), g, algo.Options{MaxMemory: 40 * entries}, entries); err != nil {
			t.Errorf("within the limits: %v", err)
		}
		if _, err := BuildWithin(context.Background(), g, algo.Options{}, entries-1); !errors.Is(err, ErrEntryLimit) {
			t.Errorf("one entry too many: %v", err)
		}
		if _, err := Build(context.Background(), g, algo.Options{MaxMemory: 8 * entries}); !errors.Is(err, algo.ErrMemoryLimit) {
			t.Errorf("too little memory: %v", err)
		}
		if _, err := Build(cancelled, g, algo.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled: %v", err)
		}
	}
}

func TestProgressAddsUpToOne(t *testing.T) {
	for _, g := range []*graph.Graph[int64]{social(500).Hops(false), weighted(social(500), true), testgraph.Grid(30, 30).Hops(false), testgraph.Sketch{}.Hops(false)} {
		for _, opts := range []algo.Options{additive(0), additive(2)} {
			var progress testgraph.Progress
			opts.Progress = progress.Advance
			mustBuild(t, g, opts)
			if total := progress.Total(); math.Abs(total-1) > 1e-9 {
				t.Errorf("the shares add up to %v", total)
			}
		}
	}
}

func TestTwinArcsShareOneSide(t *testing.T) {
	sketch := social(100)
	undirected := mustBuild(t, sketch.Hops(false), additive(0))
	for i, tail := range sketch.Tails {
		sketch.Join(int(sketch.Heads[i]), int(tail))
	}
	twins, unequal := sketch.Hops(true), weighted(sketch, true)
	if got := mustBuild(t, twins, additive(0)).Entries(); got != 2*undirected.Entries() {
		t.Errorf("%d entries, and %d without direction", got, undirected.Entries())
	}
	checkPromise(t, twins, additive(0))
	checkPromise(t, unequal, additive(0))
}
