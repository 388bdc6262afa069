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
			for node, length := range mustRun(t, m, g, opts).Lengths {
				if !algo.Keeps(promise, truths[node], length) {
					t.Fatalf("%s, seed %d: node %d has %d for a cycle of %d", m.Name, seed, node, length, truths[node])
				}
			}
		}
	}
}
