package pairs

// These tests run the steps of the approximate methods one by one, to show that
// each is reached and that the promise fails without it.

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/spanner"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// trial is a job on a connected graph, whose steps a test can run alone.
type trial struct {
	*job[int64]
	t      *testing.T
	truths [][]int64
}

func newTrial(t *testing.T, m Method[int64], g *graph.Graph[int64], q Query, stretch float64) trial {
	t.Helper()
	j, err := m.admit(g, q, algo.Options{Tolerance: &algo.Tolerance{Stretch: stretch, Additive: 9}})
	if err != nil {
		t.Fatal(err)
	}
	return trial{j, t, reference.AllDistances(g)}
}

func (tr trial) must(err error) {
	tr.t.Helper()
	if err != nil {
		tr.t.Fatal(err)
	}
}

func (tr trial) newRound() *round[int64] {
	r := &round[int64]{progress: func(float64) {}}
	for i := range tr.query.Len() {
		if pair := tr.query.at(i); pair.Source != pair.Target {
			r.pairs = append(r.pairs, pair)
		}
	}
	r.clearBounds(false)
	return r
}

func (tr trial) forest(pivots ...int32) *bunch.Forest[int64] {
	forest, err := bunch.Nearest(tr.t.Context(), tr.graph, pivots)
	tr.must(err)
	return forest
}

// broken counts the pairs whose bound in r is outside the given one.
func (tr trial) broken(r *round[int64], bound algo.Tolerance) (count int) {
	for i, pair := range r.pairs {
		if !algo.Keeps(bound, tr.truths[pair.Source][pair.Target], r.upper[i]) {
			count++
		}
	}
	return count
}

// needsEveryStep checks that the steps keep the promise, and that no step can be left out.
func (tr trial) needsEveryStep(steps ...func(*round[int64]) error) {
	tr.t.Helper()
	for skipped := -1; skipped < len(steps); skipped++ {
		r := tr.newRound()
		for i, step := range steps {
			if i != skipped {
				tr.must(step(r))
			}
		}
		if broken := tr.broken(r, tr.promise); (broken > 0) != (skipped >= 0) {
			tr.t.Errorf("without step %d, %d pairs break the promise", skipped, broken)
		}
		if tr.broken(r, algo.Exact()) == 0 {
			tr.t.Errorf("without step %d, every pair is exact", skipped)
		}
	}
}

func ringPivots(nodes, spacing int32) (pivots []int32) {
	for node := int32(0); node < nodes; node += spacing {
		pivots = append(pivots, node)
	}
	return pivots
}

func TestThorupZwickNeedsEveryLevel(t *testing.T) {
	tr := newTrial(t, thorupZwick[int64](), testgraph.Ring(240).Hops(false), everyPair(240), 5)
	forests := []*bunch.Forest[int64]{tr.forest(ringPivots(240, 1)...), tr.forest(ringPivots(240, 10)...), tr.forest(0, 120), nil}
	level := func(i int) func(*round[int64]) error {
		return func(r *round[int64]) error {
			return tr.detour(t.Context(), r, slices.Repeat([]bool{true}, len(r.pairs)), forests[i], forests[i+1])
		}
	}
	tr.needsEveryStep(level(0), level(1), level(2))
}

func TestBunchMeetNeedsTheMeetingAndThePivots(t *testing.T) {
	tr := newTrial(t, bunchMeet[int64](), testgraph.Grid(12, 12).Hops(false), everyPair(144), 2)
	forest := tr.forest(0, 77, 140)
	tr.needsEveryStep(
		func(r *round[int64]) error { return tr.meetVicinities(t.Context(), r, forest, 2, nil) },
		func(r *round[int64]) error { return tr.detourByLevels(t.Context(), r, []*bunch.Forest[int64]{forest}) },
	)
}

func TestALongEdgeBetweenDisjointBallsIsSeen(t *testing.T) {
	// Each end is alone in its ball, and the detour through either pivot is 28.
	g := weighted(false, []edge[int64]{{0, 1, 10}, {0, 2, 9}, {1, 3, 9}}...)
	tr := newTrial(t, bunchMeet[int64](), g, Query{Sources: []int32{0}, Targets: []int32{1}}, 2)
	forest, met, multiplied := tr.forest(2, 3), tr.newRound(), tr.newRound()
	tr.must(tr.meetVicinities(t.Context(), met, forest, 2, nil))
	product, err := newBallProduct(t.Context(), tr.job, forest)
	tr.must(err)
	tr.must(product.multiply(t.Context(), multiplied))
	for _, r := range []*round[int64]{met, multiplied} {
		if r.lower[0] != 10 || r.upper[0] != 10 {
			t.Errorf("the bounds are %d and %d", r.lower[0], r.upper[0])
		}
	}
}

func TestSpannerPathsStayOnTheSpanner(t *testing.T) {
	g := testgraph.Gnp(testgraph.Random(1), 100, 0.6).Hops(false)
	thinned, err := spanner.Multiplicative(t.Context(), g, 2, 0)
	if err != nil || thinned.Edges() > g.Edges()/2 {
		t.Fatalf("the spanner keeps %d of %d edges: %v", thinned.Edges(), g.Edges(), err)
	}
	for _, path := range verify(t, spannerMethod[int64](), g, everyPair(100), algo.Options{Paths: true}).Paths {
		if _, err := reference.WalkLength(thinned, path); err != nil {
			t.Fatal(err)
		}
	}
}

func TestEmulatorNeedsLightAndHeavyPaths(t *testing.T) {
	// Pivots fall in the clique, and leave the far end of the tail without any.
	sketch := testgraph.Gnp(testgraph.Random(1), 100, 1)
	sketch.Join(0, sketch.Add(testgraph.Path(30)))
	tr := newTrial(t, emulator[int64](), sketch.Hops(false), everyPair(130), 2)
	tr.tuning.pivotShare = 0.03
	e, err := newEmulation(t.Context(), tr.job)
	tr.must(err)
	if kept := e.inEmulator.graph.Edges(); kept > tr.graph.Edges()/2 {
		t.Errorf("the emulator keeps %d of %d edges", kept, tr.graph.Edges())
	}
	tr.needsEveryStep(
		func(r *round[int64]) error { return e.followLightPaths(t.Context(), r) },
		func(r *round[int64]) error { return e.detourThroughPivots(t.Context(), r) },
	)
}

func TestAgarwalGainsFromEachFurtherBall(t *testing.T) {
	// The ends of a path of 100 have their pivots 45 away. Each node from 45 to
	// 55 has one beside it, and the ball around it reaches one node further.
	edges := []edge[int64]{{0, 2, 45}, {12, 1, 45}, {0, 13, 45}, {1, 14, 45}}
	pivots := []int32{13, 14}
	for node := 2; node <= 12; node++ {
		edges, pivots = append(edges, edge[int64]{node, node + 13, 1}), append(pivots, int32(node+13))
		if node < 12 {
			edges = append(edges, edge[int64]{node, node + 1, 1})
		}
	}
	tr := newTrial(t, agarwal[int64](), weighted(false, edges...), Query{Pairs: []Pair{{0, 1}}}, 2)
	for balls, want := range map[int][2]int64{2: {100, 190}, 3: {100, 102}, 11: {99, 102}, 12: {100, 100}} {
		r := tr.newRound()
		tr.must(agarwalRun[int64]{tr.job, tr.forest(pivots...), balls}.solve(t.Context(), r))
		if got := [2]int64{r.lower[0], r.upper[0]}; got[0] < want[0] || got[0] > 100 || got[1] != want[1] {
			t.Errorf("%d balls give the bounds %v, want %v", balls, got, want)
		}
	}
}

func TestBallsNeedsTheProductAndThePivots(t *testing.T) {
	tr := newTrial(t, balls[int64](), testgraph.Grid(12, 12).Hops(false), everyPair(144), 2)
	forest := tr.forest(0, 77, 140)
	product, err := newBallProduct(t.Context(), tr.job, forest)
	tr.must(err)
	tr.needsEveryStep(
		func(r *round[int64]) error { return product.multiply(t.Context(), r) },
		func(r *round[int64]) error { return tr.detourByLevels(t.Context(), r, []*bunch.Forest[int64]{forest}) },
	)
	// Paths, too, across several words of columns.
	verify(t, balls[int64](), tr.graph, tr.query, algo.Options{Paths: true})
}
