package pairs

import (
	"errors"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

func TestTheCheckCatchesWrongAnswers(t *testing.T) {
	query := pairs.Query{Pairs: []pairs.Pair{{Source: 0, Target: 2}}}
	right := func() *pairs.Answers[int64] {
		return &pairs.Answers[int64]{
			Pairs: query.Pairs, Statuses: []pairs.Status{pairs.OK},
			Distances: []int64{3}, LowerBounds: []int64{2}, Paths: [][]int32{{0, 4, 3, 2}},
		}
	}
	kindtest.WantOnlyFirstToPass(t, right, func(answers *pairs.Answers[int64]) error {
		base, out := kindtest.RingOfFive()
		checker := &sampleCheck[int64]{Checker: kind.NewChecker[int64](out, algo.Options{}, base.Keys), graph: base.G, sample: newSample(base.G, query, 0)}
		return errors.Join(checker.answers(t.Context(), answers), checker.finish(query.Len()))
	}, map[string]func(*pairs.Answers[int64]){
		"a lower bound above the truth": func(a *pairs.Answers[int64]) { a.LowerBounds[0] = 3 },
		"a path of another length":      func(a *pairs.Answers[int64]) { a.Paths[0] = []int32{0, 1, 2} },
		"a path off the edges":          func(a *pairs.Answers[int64]) { a.Paths[0] = []int32{0, 3, 1, 2} },
		"a path between other nodes":    func(a *pairs.Answers[int64]) { slices.Reverse(a.Paths[0]) },
		"the wrong status":              func(a *pairs.Answers[int64]) { a.Statuses[0] = pairs.Unreachable },
		"no answer":                     func(a *pairs.Answers[int64]) { a.Pairs = nil },
		"too far with no limit": func(a *pairs.Answers[int64]) {
			a.Statuses[0], a.Distances[0] = pairs.TooFar, graph.Infinity[int64]()
		},
	})
}
