package cycles

import (
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// beadsOnALoop hangs a small random graph on a cycle that is longer than any
// bound below allows, so that a wrong choice of cycle shows.
func beadsOnALoop(seed uint64, loop int) *graph.Graph[int64] {
	random := testgraph.Random(seed)
	const nodes = 24
	s := testgraph.Gnm(random, nodes, nodes+random.IntN(3*nodes))
	s.Ear(random.IntN(nodes), random.IntN(nodes), loop)
	s.Ear(random.IntN(nodes), random.IntN(nodes), loop)
	return s.Hops(false)
}

// The spanner methods promise so large a β that small graphs cannot break it.
// So each of their parts is held to its own, far smaller bound.
func TestThePartsOfTheSpannerMethodsKeepTheirOwnBounds(t *testing.T) {
	for seed := range uint64(12) {
		g := beadsOnALoop(seed, 200)
		sizes := tuning{threshold: 2 + int(seed%4), samples: 1 + int(seed%2)}
		for k := 2; k <= 3; k++ {
			r := startRun(t, g, shortPromise(k), sizes)
			r.opts.Seed = seed
			if must(t, r.shortCycles(t.Context(), k, 1000)); misses(r) > 0 {
				t.Errorf("seed %d: shortCycles misses %v at %d nodes", seed, r.promise, misses(r))
			}
			r = startRun(t, g, algo.Tolerance{Stretch: float64(k)}, sizes)
			if must(t, r.onSpanner(t.Context(), r.g, algo.Exact(), k)); misses(r) > 0 {
				t.Errorf("seed %d: onSpanner misses %v at %d nodes", seed, r.promise, misses(r))
			}
		}
	}
}

func TestTheSpannerMethodsKeepTheirPromiseWhereItCouldFail(t *testing.T) {
	for seed := range uint64(2) {
		g := beadsOnALoop(seed, 2100)
		truths := mustRun(t, searchMethod[int64](), g, algo.Options{}).Lengths
		for _, m := range []Method[int64]{twoSpannersMethod[int64](), nearLinearMethod[int64]()} {
			m.tuning.threshold = 4
			opts := algo.Options{Paths: true, Seed: seed, Tolerance: &algo.Tolerance{Stretch: 4, Additive: 1880}}
			promise, _ := m.Admit(algo.ShapeOf(g), opts.Tolerance)
			checkResult(t, g, truths, mustRun(t, m, g, opts), promise, none)
		}
	}
}

// The spanner methods serve long cycles by other means than short ones, and the
// graphs of the property test are too small to have any.
func TestSpannerMethodsKeepLongCycles(t *testing.T) {
	for seed := range uint64(3) {
		random := testgraph.Random(seed)
		s := subdivided(testgraph.Gnm(random, 6, 10), 60)
		for range 4 {
			first := s.Add(testgraph.Gnp(random, 14, 0.6))
			s.Ear(random.IntN(first), first, 50)
			s.Ear(first+1, random.IntN(first), 50)
		}
		g := s.Hops(false)
		truths := bruteForce(g)
		for _, m := range []Method[int64]{faultTolerantMethod[int64](), twoSpannersMethod[int64](), nearLinearMethod[int64]()} {
			m.tuning.threshold = 4
			opts := algo.Options{Paths: true, Seed: seed, Tolerance: &algo.Tolerance{Stretch: 9, Additive: 2000}}
			promise, _ := m.Admit(algo.ShapeOf(g), opts.Tolerance)
			checkResult(t, g, truths, mustRun(t, m, g, opts), promise, none)
		}
	}
}

func TestDerivedPromises(t *testing.T) {
	for stretch, want := range map[float64]float64{4: 1880, 3: 1933, 2.25: 4927} {
		if got := boundsFor(stretch).promise(); got != (algo.Tolerance{Stretch: stretch, Additive: want}) {
			t.Errorf("two-spanners at ×%g promises %v, want +%g", stretch, got, want)
		}
	}
	for k := 2; k <= largestK; k++ {
		promise := nearLinearPromise(k)
		short, kept := keptCycles(algo.Tolerance{Stretch: float64(k), Additive: float64(k - 1)})
		if algo.UpperBound(shortPromise(k), short) > algo.UpperBound(promise, short) || float64(k)*kept.Additive > promise.Additive {
			t.Errorf("near-linear's parts do not add up to %v", promise)
		}
	}
}
