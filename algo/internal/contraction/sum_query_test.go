package contraction

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/pathsum"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestSumsAreThoseOfTheUnpackedWalk(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkSums[int64]))
	t.Run("reals", rapid.MakeCheck(checkSums[float64]))
}

func checkSums[W graph.Length](t *rapid.T) {
	g := testgraph.Draw[W](t, 24, rapid.Bool().Draw(t, "directed"), rapid.Bool().Draw(t, "weighted"))
	truths, opts := reference.AllDistances(g), algo.Options{Threads: 1}
	if limit := truths[0][g.Nodes()-1]; limit < graph.Infinity[W]() && rapid.Bool().Draw(t, "limited") {
		opts.MaxDistance = new(float64(limit))
	}
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	// A low degree limit leaves a core.
	h, err := newBuilder(g, opts, rapid.SampledFrom([]int{mostNeighbors, 3, 6}).Draw(t, "most neighbors")).build(t.Context(), opts, math.Inf(1))
	must(err)
	of := &algo.Sums{Count: 1, AddArc: func(sums []int64, tail, head int32) { sums[0] += int64(tail*tail*31-head) % 97 }}
	arcs, err := h.NewArcSums(t.Context(), of, W(0x1p-52*g.PathBound()))
	must(err)
	table, err := h.NewTransitTable(t.Context(), rapid.IntRange(h.Core(), g.Nodes()).Draw(t, "transit nodes"), 1)
	must(err)
	withAccess := *table
	must(h.FindAccessNodes(t.Context(), &withAccess, 1))

	for _, table := range []*TransitTable[W]{nil, table, &withAccess} {
		query, want := arcs.NewQuery(table), make([]int64, 1)
		for pair := range int32(g.Nodes() * g.Nodes()) {
			source, target := pair/int32(g.Nodes()), pair%int32(g.Nodes())
			length, sums, isSimple := query.Find(source, target)
			if truth := h.within(truths[source][target]); length != truth && !algo.Keeps(algo.Exact(), truth, length) {
				t.Fatalf("from %d to %d the length is %v, want %v", source, target, length, truth)
			} else if length >= graph.Infinity[W]() {
				continue
			}
			walk := query.Walk()
			walked, err := reference.WalkLength(g, walk)
			pathsum.Along(of, want, walk)
			repeats := len(slices.Compact(slices.Sorted(slices.Values(walk)))) < len(walk)
			if err != nil || walk[0] != source || walk[len(walk)-1] != target || !algo.Keeps(algo.Exact(), walked, length) || sums[0] != want[0] || isSimple && repeats {
				t.Fatalf("from %d to %d the walk %v has the length %v and the sum %v, not %v and %v: %v", source, target, walk, walked, want, length, sums, err)
			}
		}
	}
}
