package cycles

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/spanner"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// These tests run the parts of each method by themselves, and show that the
// promise or the saving needs every one.

func mustVoronoi(t *testing.T, r *run[int64], centres []int32) *voronoi[int64] {
	t.Helper()
	c, err := newVoronoi(t.Context(), r.g, centres)
	must(t, err)
	return c
}

type part func(*run[int64]) error

// checkEachPartMatters checks that the parts keep the promise together, and break it without any one.
func checkEachPartMatters(t *testing.T, g *graph.Graph[int64], promise algo.Tolerance, sizes tuning, parts ...part) {
	t.Helper()
	for without := -1; without < len(parts); without++ {
		r := startRun(t, g, promise, sizes)
		for i, run := range parts {
			if i != without {
				must(t, run(r))
			}
		}
		if count := misses(r); (count == 0) != (without < 0) {
			t.Errorf("without part %d, %d nodes miss the promise", without, count)
		}
	}
}

// islands returns the sketches side by side. No tree reaches from one to another.
func islands(sketches ...testgraph.Sketch) *graph.Graph[int64] {
	var all testgraph.Sketch
	for _, s := range sketches {
		all.Add(s)
	}
	return all.Hops(false)
}

func clique(nodes int) testgraph.Sketch { return testgraph.Gnp(testgraph.Random(1), nodes, 1) }

func TestSampleNeedsItsTreesAndSparesMost(t *testing.T) {
	const budget = 12
	g := testgraph.HighGirth(testgraph.Random(1), 300, 9).Hops(false)
	r := startRun(t, g, algo.Tolerance{Stretch: 2}, tuning{samples: 1})
	must(t, r.searchLocally(t.Context(), budget))
	if misses(r) == 0 {
		t.Error("the local searches did not run out")
	}
	must(t, r.resolveByTrees(t.Context(), budget))
	if sources := len(slices.Compact(slices.Sorted(slices.Values(r.foundFrom)))); misses(r) > 0 || sources > g.Nodes()/3 {
		t.Errorf("%d misses after %d trees", misses(r), sources)
	}
}

func TestHittingSetRepairsItsSample(t *testing.T) {
	r := startRun(t, testgraph.Grid(12, 12).Hops(false), algo.Tolerance{Stretch: 2}, tuning{samples: 1})
	sources, err := r.hittingSet(t.Context(), slices.Repeat([]int64{2}, r.g.Nodes()), 1)
	must(t, err)
	if farthest := slices.Max(mustVoronoi(t, r, sources).distance); farthest > 2 || len(sources) > r.g.Nodes()/4 {
		t.Errorf("%d sources leave a node %d away", len(sources), farthest)
	}
}

func TestBallGrowingNeedsItsSampleAndItsBalls(t *testing.T) {
	sources := []int32{0}
	checkEachPartMatters(t, islands(testgraph.Grid(6, 6), testgraph.HighGirth(testgraph.Random(1), 60, 7)), algo.Tolerance{Stretch: 3.5}, tuning{},
		func(r *run[int64]) error { return r.growTrees(t.Context(), sources) },
		func(r *run[int64]) error {
			// Alone, the balls must not see the nodes beside the sample: they are removed.
			return r.growBallsAwayFrom(t.Context(), sources, 3)
		})
}

func TestLayersStopWhereGrowthDoes(t *testing.T) {
	grid := newTree(testgraph.Grid(21, 21).Hops(false))
	// Around the centre, the balls of radius 0, 2, 4 and 6 have 1, 13, 41 and 85 nodes.
	for growth, want := range map[int][2]int{13: {1, 13}, 4: {13, 41}, 1: {41, 85}} {
		grid.start(220)
		if got := [2]int{len(grid.growLayers(t.Context(), 2, 3, growth)), len(grid.nodes)}; got != want {
			t.Errorf("growth %d: removed and searched %v, want %v", growth, got, want)
		}
	}
}

func TestNearExactNeedsLocalAndFullTrees(t *testing.T) {
	const ballArcs = 8
	g := islands(testgraph.Ring(4), testgraph.Ring(40))
	ballRadii, err := startRun(t, g, algo.Exact(), tuning{}).measureBallRadii(t.Context(), ballArcs)
	must(t, err)
	radii, maxDistances := slices.Clone(ballRadii), slices.Clone(ballRadii)
	for node, ballRadius := range ballRadii {
		if radii[node]--; ballRadius == none {
			maxDistances[node] = unconstrained
		}
	}
	checkEachPartMatters(t, g, algo.Tolerance{Stretch: 2}, tuning{},
		func(r *run[int64]) error { return r.searchByFallingRadius(t.Context(), ballRadii, radii) },
		func(r *run[int64]) error {
			sources, err := r.hittingSet(t.Context(), maxDistances, ballArcs)
			must(t, err)
			return r.growTrees(t.Context(), sources)
		})
}

func TestFaultTolerantNeedsBothParts(t *testing.T) {
	checkEachPartMatters(t, islands(clique(12), testgraph.Ring(9)), algo.Tolerance{Stretch: 6, Additive: 1}, tuning{threshold: 4},
		func(r *run[int64]) error { return r.growBallsBetweenHubs(t.Context()) },
		func(r *run[int64]) error { return r.searchHubCells(t.Context()) })
}

func TestTolerantSpannerIsSparseAndKeepsEveryCycle(t *testing.T) {
	g := clique(120).Hops(false)
	sparse, err := tolerantSpanner(t.Context(), g, 3, 1)
	must(t, err)
	if sparse.Edges() > g.Edges()/2 {
		t.Errorf("kept %d of %d edges", sparse.Edges(), g.Edges())
	}
	for node := range int32(g.Nodes()) {
		if length := reference.ShortestCycle(sparse, node); length > 11 {
			t.Fatalf("node %d is left with a cycle of %d", node, length)
		}
	}
}

func TestACellBringsTheEdgesThatTheSpannerLacks(t *testing.T) {
	r := startRun(t, clique(8).Hops(false), algo.Tolerance{Stretch: 6, Additive: 1}, tuning{})
	path := r.g.Filter(func(tail, head int32, _ int64) bool { return max(tail-head, head-tail) == 1 })
	must(t, r.growCellTrees(t.Context(), path, mustVoronoi(t, r, []int32{3}), nil))
	if longest := slices.Max(r.upperBounds); longest != 3 {
		t.Errorf("the longest estimate is %d", longest)
	}
}

func TestShortCyclesNeedTheSpannerAndTheLevels(t *testing.T) {
	const k, lowDegree = 3, 3
	g := islands(clique(12), testgraph.Ring(9))
	sizes := tuning{threshold: lowDegree, samples: 2}
	lowEdges := func(r *run[int64]) *graph.Graph[int64] {
		sparse, err := withoutHubEdges(t.Context(), r.g, lowDegree)
		must(t, err)
		return sparse
	}
	// A spanner that holds only the edges at nodes of low degree leaves the clique to the levels.
	checkEachPartMatters(t, g, shortPromise(k), sizes,
		func(r *run[int64]) error {
			return r.onSpanner(t.Context(), lowEdges(r), algo.Exact(), lowStretch(k))
		},
		func(r *run[int64]) error {
			return r.searchSampleLevels(t.Context(), lowEdges(r), k, lowDegree)
		})
}

func TestALevelStopsShortOfTheNext(t *testing.T) {
	r := startRun(t, testgraph.Ring(12).Hops(false), shortPromise(3), tuning{})
	own := mustVoronoi(t, r, []int32{0})
	must(t, r.growCellTrees(t.Context(), r.g, own, mustVoronoi(t, r, r.g.Neighbors(0))))
	if found := slices.Min(r.upperBounds); found != none {
		t.Errorf("a tree that had to stop at once found a cycle of %d", found)
	}
}

// longAndShort has, in this order, a long cycle with no hub, a long one whose only
// way on is an edge between two hubs, and triangles that a spanner loses.
func longAndShort(long int) *graph.Graph[int64] {
	const size = 12
	barbell := clique(size)
	barbell.Add(clique(size))
	barbell.Join(0, size)
	barbell.Ear(1, size+1, long)
	return islands(testgraph.Ring(long), barbell, testgraph.Grid(2, 30))
}

func TestTwoSpannersNeedAllThreeParts(t *testing.T) {
	bounds := boundsFor(4)
	sizes := tuning{threshold: 5}
	checkEachPartMatters(t, longAndShort(1200), bounds.promise(), sizes,
		func(r *run[int64]) error { return r.sampleBetweenHubs(t.Context(), bounds.betweenHubs) },
		func(r *run[int64]) error { return r.searchBesideHubs(t.Context()) })

	// With no hubs at all, only the third part sees what the spanner has dropped.
	r := startRun(t, testgraph.CliqueChain(testgraph.Random(1), 40, 4).Hops(false), bounds.promise(), sizes)
	must(t, r.sampleBetweenHubs(t.Context(), bounds.betweenHubs))
	before := misses(r)
	must(t, r.shortCycles(t.Context(), twoSpannersK, bounds.short))
	if before == 0 || misses(r) > 0 {
		t.Errorf("%d misses without the short cycles and %d with them", before, misses(r))
	}
}

func TestNearLinearNeedsBothParts(t *testing.T) {
	const k = 2
	short, kept := keptCycles(algo.Tolerance{Stretch: k, Additive: k - 1})
	checkEachPartMatters(t, islands(testgraph.Ring(400), testgraph.CliqueChain(testgraph.Random(1), 60, 3)), nearLinearPromise(k), tuning{},
		func(r *run[int64]) error {
			sparse, err := spanner.Mixed(t.Context(), r.g, k, 1)
			must(t, err)
			return r.onSpanner(t.Context(), sparse, kept, k)
		},
		func(r *run[int64]) error { return r.shortCycles(t.Context(), k, short) })
}
