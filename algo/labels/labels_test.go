package labels

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func additive(b float64) algo.Options {
	return algo.Options{Tolerance: &algo.Tolerance{Stretch: 1, Additive: b}}
}

func mustBuild[W graph.Length](t rapid.TB, g *graph.Graph[W], opts algo.Options) *Index[W] {
	t.Helper()
	index, err := Build(context.Background(), g, opts)
	if err != nil {
		t.Fatal(err)
	}
	return index
}

// joinLabels answers as a database would, from the published lists alone.
func joinLabels[W graph.Length](index *Index[W], source, target int32) W {
	from, fromDistances := index.Out(source)
	to, toDistances := index.In(target)
	least := graph.Infinity[W]()
	for i, hub := range from {
		if j, shared := slices.BinarySearch(to, hub); shared && fromDistances[i]+toDistances[j] <= index.Reach() {
			least = min(least, fromDistances[i]+toDistances[j])
		}
	}
	return least
}

func checkPromise[W graph.Length](t rapid.TB, g *graph.Graph[W], opts algo.Options) {
	t.Helper()
	checkIndex(t, g, mustBuild(t, g, opts), opts)
}

func checkIndex[W graph.Length](t rapid.TB, g *graph.Graph[W], index *Index[W], opts algo.Options) {
	t.Helper()
	if !opts.Tolerance.Covers(index.Promise()) {
		t.Fatalf("promised %v within %v", index.Promise(), opts.Tolerance)
	}
	fill, row := index.RowFiller(), make([]W, g.Nodes())
	for source := range int32(g.Nodes()) {
		fill(source, 0, row[:len(row)/2])
		fill(source, int32(len(row)/2), row[len(row)/2:])
		for target, truth := range reference.Distances(g, source) {
			estimate := index.Distance(source, int32(target))
			leftOut := truth > algo.Limit[W](opts) && estimate == graph.Infinity[W]()
			if !leftOut && !algo.Keeps(index.Promise(), truth, estimate) {
				t.Fatalf("%d to %d is %v, estimated as %v under %v", source, target, truth, estimate, index.Promise())
			}
			if !leftOut && !g.Weighted() && truth == 1 && estimate != 1 {
				t.Fatalf("the neighbours %d and %d are %v apart under %v", source, target, estimate, index.Promise())
			}
			if row[target] != estimate {
				t.Fatalf("%d to %d is %v alone and %v in its row", source, target, estimate, row[target])
			}
		}
		if target := int32(g.Nodes()) - 1 - source; target != source && joinLabels(index, source, target) != row[target] {
			t.Fatalf("%d to %d is %v, but the lists give %v", source, target, row[target], joinLabels(index, source, target))
		}
	}
}

// treatAsMap has builds with these options use a contraction hierarchy, whatever the graph.
func treatAsMap[W graph.Length](t rapid.TB, g *graph.Graph[W], opts algo.Options) {
	t.Helper()
	p, err := newProblem(context.Background(), g, algo.Options{}, algo.Exact())
	if err != nil {
		t.Fatal(err)
	}
	p.byHierarchy = true
	_, _ = prepared.Get(opts.Prepared, graphKey[W]{g}, func() (problem[W], error) { return *p, nil })
}

func promiseProperty[W graph.Length](maxNodes int, directed, weighted bool) func(*testing.T) {
	return rapid.MakeCheck(func(t *rapid.T) {
		g := testgraph.Draw[W](t, maxNodes, directed, weighted)
		opts := additive(rapid.SampledFrom([]float64{0, 0, 0, 2, 0.5, 3, 4, 6, 25, 1e9, 1e30}).Draw(t, "additive"))
		if limit := rapid.SampledFrom([]float64{-1, -1, -1, 0, 1, 2, 3.5, 20, 1e6}).Draw(t, "limit"); limit >= 0 {
			opts.MaxDistance = &limit
		}
		opts.Tolerance.Stretch = rapid.SampledFrom([]float64{1, 1, 1.1, 1.5, 2, 3, 5, 7.5, 1e6}).Draw(t, "stretch")
		opts.Tolerance.ExactWithin = rapid.SampledFrom([]float64{0, 0, 0.5, 2, 3, 12, 1e300}).Draw(t, "exact within")
		opts.Seed, opts.Prepared = rapid.Uint64().Draw(t, "seed"), &algo.Prepared{}
		if rapid.Bool().Draw(t, "as a map") {
			treatAsMap(t, g, opts)
		}
		for _, method := range Methods[W]() {
			index, err := method.Build(context.Background(), g, opts, math.MaxInt64)
			if errors.Is(err, algo.ErrUnsuitable) && method.Name != Info().Name {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			checkIndex(t, g, index, opts)
		}
	})
}

func TestLabelsKeepTheirPromise(t *testing.T) {
	t.Run("hops", promiseProperty[int64](200, false, false))
	t.Run("directed hops", promiseProperty[int64](200, true, false))
	t.Run("real hops", promiseProperty[float64](40, false, false))
	t.Run("integers", promiseProperty[int64](80, false, true))
	t.Run("directed integers", promiseProperty[int64](80, true, true))
	t.Run("reals", promiseProperty[float64](80, false, true))
	t.Run("directed reals", promiseProperty[float64](80, true, true))
}

func TestRowFillerFillsARowOfAWheel(t *testing.T) {
	wheel := testgraph.Sketch{Nodes: 5, Tails: []int32{0, 0, 0, 0, 1, 2, 3, 4}, Heads: []int32{1, 2, 3, 4, 2, 3, 4, 1}}
	var row [5]int64
	mustBuild(t, wheel.Hops(false), algo.Options{}).RowFiller()(1, 0, row[:])
	if want := [5]int64{1, 0, 1, 2, 1}; row != want {
		t.Errorf("got %v, want %v", row, want)
	}
}
