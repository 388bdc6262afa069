package cycles

import (
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// loopOfTowns returns small dense towns on a long one-way loop.
func loopOfTowns(seed uint64, towns, size int) *graph.Graph[int64] {
	random := testgraph.Random(seed)
	var s testgraph.Sketch
	for range towns {
		s.Add(testgraph.Conveyor(random, 2+random.IntN(size/2), 2))
	}
	for node := 0; node < s.Nodes; node += 2 {
		s.Join(node, (node+2)%s.Nodes)
	}
	return s.Hops(true)
}

func TestRoundtripNeedsItsSearches(t *testing.T) {
	r := startRun(t, loopOfTowns(1, 30, 8), algo.Tolerance{Stretch: 2}, tuning{})
	landmarks, err := r.placeLandmarks(t.Context(), 2)
	must(t, err)
	before := misses(r)
	must(t, r.searchBelowEstimates(t.Context(), landmarks))
	if before == 0 || misses(r) > 0 {
		t.Errorf("%d misses with the landmarks alone and %d after the searches", before, misses(r))
	}
}

func TestActiveLandmarksRuleOutMostNodes(t *testing.T) {
	const layers = 200
	r := startRun(t, testgraph.Conveyor(testgraph.Random(1), layers, 10).Hops(true), algo.Tolerance{Stretch: 2}, tuning{})
	landmarks, err := r.placeLandmarks(t.Context(), 45)
	must(t, err)
	visited := func(landmarks []landmark[int64]) (total int) {
		s := newLandmarkSearch(r.g, landmarks)
		for root := int32(0); int(root) < r.g.Nodes(); root += 97 {
			s.start(root, layers/2)
			s.findCycle(t.Context(), layers/2)
			total += len(s.settled)
		}
		return total
	}
	if with, without := visited(landmarks), visited(nil); 10*with > without {
		t.Errorf("the searches visit %d nodes with landmarks and %d without", with, without)
	}
}

func TestRoundtripLevelsRecurseAndKeepThePromise(t *testing.T) {
	const scale = 6
	var removed int
	for seed := range uint64(8) {
		g := loopOfTowns(seed, 30, 12)
		plan := levelsFor(6)
		r := startRun(t, g, algo.Tolerance{Stretch: 6}, tuning{threshold: 4, samples: 1})
		l, err := newLevelSearch(t.Context(), r, plan)
		must(t, err)
		must(t, l.solveScale(t.Context(), scale, r.core.Representatives))
		truths := bruteForce(r.g)
		for node, round := range l.removedInRound {
			if truths[node] <= scale && r.upperBounds[node] > int64(plan.factor())*scale {
				t.Fatalf("node %d has %d for a cycle of %d", node, r.upperBounds[node], truths[node])
			}
			if round == l.round {
				removed++
			}
		}

		m := roundtripLevelsMethod[int64]()
		m.tuning = r.tuning
		opts := algo.Options{Paths: true, Seed: seed, Tolerance: &algo.Tolerance{Stretch: 6 + float64(seed)}}
		checkResult(t, g, bruteForce(g), mustRun(t, m, g, opts), *opts.Tolerance, none)
	}
	if removed < 50 {
		t.Errorf("the recursion removed only %d nodes", removed)
	}
}

func TestAlphaSolvesItsEquation(t *testing.T) {
	for stretch, want := range map[float64]float64{3.1: 0.5, 6: 0.41421} {
		if got := levelsFor(stretch).alpha; got < want || got > want+1e-5 {
			t.Errorf("×%g: α is %g, want %g", stretch, got, want)
		}
	}
}

func TestLandmarksSurviveWeightsOfVeryDifferentSizes(t *testing.T) {
	const root, a, b, c, far = 0, 1, 2, 3, 4
	g, _, err := graph.Build(graph.Edges[float64]{
		Nodes: 5, Directed: true,
		Tails:   []int32{root, a, root, b, a, c, root, far, far},
		Heads:   []int32{a, root, b, root, c, a, far, a, b},
		Weights: []float64{0.1, 2.1, 2, 1.5, 0.1, 0.1, 2e16, 3e16, 3e16},
	})
	must(t, err)
	m := roundtripMethod[float64]()
	m.tuning.samples = 1
	for seed := range uint64(30) { // some of these take the far node as the only landmark
		checkResult(t, g, bruteForce(g), mustRun(t, m, g, algo.Options{Paths: true, Seed: seed}), algo.Tolerance{Stretch: 2}, graph.Infinity[float64]())
	}
}

func TestTheRecursionSparesSearches(t *testing.T) {
	const scale = 6
	searched := func(small float64) (count int) {
		for seed := range uint64(8) {
			r := startRun(t, loopOfTowns(seed, 30, 12), algo.Tolerance{Stretch: 6}, tuning{threshold: 4, samples: 1})
			l, err := newLevelSearch(t.Context(), r, levelsFor(6))
			must(t, err)
			l.small = small
			for _, node := range r.core.Representatives {
				l.search.root = -1
				l.round = 0 // solveScale then keeps the round, and with it what is removed
				must(t, l.solveScale(t.Context(), scale, []int32{node}))
				if l.search.root == node {
					count++
				}
			}
		}
		return count
	}
	if with, without := searched(4), searched(1e9); with >= without {
		t.Errorf("%d searches with the recursion, and %d without", with, without)
	}
}
