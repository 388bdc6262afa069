package cycles

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

func TestTheCheckCatchesAFewWrongCycles(t *testing.T) {
	g := kindtest.Roads()
	found, err := cycles.Methods[int64]()[0].Run(t.Context(), g, algo.Options{})
	if err != nil {
		t.Fatal(err)
	}
	verify := func(found *cycles.Result[int64], opts algo.Options) (*check.Stats, error) {
		base, out := kindtest.Large(g, 2)
		err := (&workload[int64]{Simple: base}).checkSample(t.Context(), kind.NewChecker[int64](out, opts, base.Keys), found, opts)
		return out.Stats.Check, err
	}
	kindtest.WantSameSample(t, g.Nodes(), func(opts algo.Options) (*check.Stats, error) { return verify(found, opts) })
	right := func() *cycles.Result[int64] {
		return &cycles.Result[int64]{Lengths: slices.Clone(found.Lengths), LowerBounds: slices.Clone(found.LowerBounds)}
	}
	kindtest.WantOnlyFirstToPass(t, right, func(found *cycles.Result[int64]) error {
		_, err := verify(found, algo.Options{})
		return err
	}, map[string]func(*cycles.Result[int64]){
		"short cycles": func(r *cycles.Result[int64]) {
			kindtest.Plant(r.Lengths, 50, func(length int64) bool { return length < 140 })
		},
		"long cycles": func(r *cycles.Result[int64]) {
			kindtest.Plant(r.Lengths, 50, func(length int64) bool { return length > 160 })
		},
		"lower bounds": func(r *cycles.Result[int64]) { kindtest.Plant(r.LowerBounds, 100, func(int64) bool { return true }) },
		"no cycle at the last nodes": func(r *cycles.Result[int64]) {
			copy(r.Lengths[g.Nodes()-30:], slices.Repeat([]int64{graph.Infinity[int64]()}, 30))
		},
	})
}
