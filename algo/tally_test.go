package algo_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

func TestTallyOfHops(t *testing.T) {
	var tally algo.Tally[int64]
	tally.AddAll([]int64{1, 3, graph.Infinity[int64](), 1})
	tally.Add(3, 2)
	want := []algo.Bin{{From: 1, To: 2, Count: 2}, {From: 2, To: 3}, {From: 3, To: 4, Count: 3}}
	if diff := cmp.Diff(want, tally.Histogram(10)); diff != "" || tally.Count != 5 || tally.Max != 3 || tally.Sum().String() != "11" {
		t.Errorf("count %d, max %d, sum %v\n%s", tally.Count, tally.Max, tally.Sum(), diff)
	}
}

func TestIntegerSumPassesSixtyFourBits(t *testing.T) {
	var tally algo.Tally[int64]
	tally.Add(1<<60+1, 1000)
	want := new(big.Int).Mul(big.NewInt(1<<60+1), big.NewInt(1000))
	if got := tally.Sum().Text('f', 0); got != want.String() {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestHistogramCountsEachValueInItsBin(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(func(t *rapid.T) { checkHistogram(t, rapid.Int64Range(0, 1<<50)) }))
	t.Run("reals", rapid.MakeCheck(func(t *rapid.T) { checkHistogram(t, rapid.Float64Range(0, 1e200)) }))
}

func checkHistogram[W graph.Length](t *rapid.T, value *rapid.Generator[W]) {
	values := rapid.SliceOfN(value, 1, 50).Draw(t, "values")
	split := rapid.IntRange(0, len(values)).Draw(t, "split")
	var whole, merged, rest algo.Tally[W]
	whole.AddAll(values)
	merged.AddAll(values[split:])
	for _, value := range values[:split] {
		rest.Add(value, 1)
	}
	merged.Merge(&rest)
	bins := whole.Histogram(8)
	if diff := cmp.Diff(bins, merged.Histogram(8)); diff != "" || len(bins) > 8 || merged.Max != slices.Max(values) {
		t.Fatalf("%d bins, max %v\n%s", len(bins), merged.Max, diff)
	}
	for _, value := range values {
		bins[slices.IndexFunc(bins, func(bin algo.Bin) bool { return bin.From <= float64(value) && float64(value) < bin.To })].Count--
	}
	if slices.ContainsFunc(bins, func(bin algo.Bin) bool { return bin.Count != 0 }) {
		t.Fatalf("miscounted by %v", bins)
	}
}
