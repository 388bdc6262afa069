package reach

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/reach"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

func TestTheCheckCatchesAFewWrongSums(t *testing.T) {
	type row struct {
		*reach.Sums[int64]
		within *float64
	}
	sketch := testgraph.Gnm(testgraph.Random(1), 1500, 4000)
	for _, g := range []*graph.Graph[int64]{sketch.Hops(true), sketch.WeightsTo100(testgraph.Random(1), false)} {
		all := kind.ByNode{Nodes: g.Nodes()}.ListedNodes()
		for _, targets := range [][]int32{all, all[:20]} {
			query := reach.Query{Sources: all, Targets: targets, Within: []float64{3}}
			right, err := reach.Measure(t.Context(), g, query)
			if err != nil {
				t.Fatal(err)
			}
			run := func(opts algo.Options, spoil func(row)) (*check.Stats, error) {
				base, out := kindtest.Large(g, 2)
				w := &workload[int64]{BySource: kind.BySource[int64]{Simple: base, Sources: all, Targets: targets}, query: query, within: make([]storage.Column, 1)}
				found := &reach.Result[int64]{Sums: slices.Clone(right.Sums), Within: [][]float64{slices.Clone(right.Within[0])}}
				for i := 0; i < len(all); i += 49 {
					spoil(row{&found.Sums[i], &found.Within[0][i]})
				}
				err := w.check(t.Context(), found, 0, opts, out)
				return out.Stats.Check, err
			}
			kindtest.WantSameSample(t, 5*len(all), func(opts algo.Options) (*check.Stats, error) { return run(opts, func(row) {}) })
			kindtest.WantEachRefused(t, func(spoil func(row)) error {
				_, err := run(algo.Options{}, spoil)
				return err
			}, map[string]func(row){
				"reached": func(r row) { r.Reached++ }, "total": func(r row) { r.Total++ }, "eccentricity": func(r row) { r.Eccentricity-- },
				"harmonic": func(r row) { r.Harmonic += 0.001 }, "within": func(r row) { *r.within++ },
			})
		}
	}
}
