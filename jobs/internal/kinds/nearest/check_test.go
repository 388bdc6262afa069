package nearest

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/nearest"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

func TestTheCheckCatchesAFewWrongMatches(t *testing.T) {
	type matches = []nearest.Match[int64]
	g := kindtest.Roads()
	// Few targets are checked by searches from them, and many by searches from the sources.
	for _, step := range []int32{1237, 3} {
		query := nearest.Query{Count: 3}
		for target := int32(0); int(target) < g.Nodes(); target += step {
			query.Targets = append(query.Targets, target)
		}
		three, err := nearest.Find(t.Context(), g, query)
		if err != nil {
			t.Fatal(err)
		}
		// spoil gets the three nearest targets of one source in 97. The first two are stored.
		run := func(opts algo.Options, spoil func(*matches)) (*check.Stats, error) {
			base, out := kindtest.Large(g, 3)
			base.Spec.Count = 2
			checker := (&workload[int64]{BySource: kind.BySource[int64]{Simple: base, Sources: base.ListedNodes(), Targets: query.Targets}}).startCheck(opts, out)
			for source, found := range three {
				if source%97 == 0 {
					found = slices.Clone(found)
					spoil(&found)
				}
				if err := checker.matches(int32(source), found[:min(len(found), 2)]); err != nil {
					return nil, err
				}
			}
			return out.Stats.Check, checker.finish(t.Context())
		}
		kindtest.WantSameSample(t, 2*g.Nodes(), func(opts algo.Options) (*check.Stats, error) { return run(opts, func(*matches) {}) })
		kindtest.WantEachRefused(t, func(spoil func(*matches)) error {
			_, err := run(algo.Options{}, spoil)
			return err
		}, map[string]func(*matches){
			"the nearest is too near":  func(m *matches) { (*m)[0].Distance-- },
			"the second is too far":    func(m *matches) { (*m)[1].Distance++ },
			"the nearest is left out":  func(m *matches) { *m = (*m)[1:] },
			"the third for the second": func(m *matches) { (*m)[1] = (*m)[2] },
			"only one":                 func(m *matches) { *m = (*m)[:1] },
			"none":                     func(m *matches) { *m = nil },
		})
	}
}
