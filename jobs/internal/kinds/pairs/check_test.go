package pairs

import (
	"cmp"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

// verify checks one batch of answers, which answer gives for the query that the check wants run.
func verify(t *testing.T, w *workload[int64], opts algo.Options, out *kind.Output, answer func(pairs.Query) *pairs.Answers[int64]) error {
	checker, err := w.startCheck(t.Context(), opts, out)
	if err == nil {
		_, err = checker.answers(answer(checker.query))
	}
	if err != nil {
		return err
	}
	return checker.finish(t.Context())
}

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
		return verify(t, &workload[int64]{Simple: base, query: query}, algo.Options{}, out, func(pairs.Query) *pairs.Answers[int64] { return answers })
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

func TestTheCheckCatchesAFewWrongTrips(t *testing.T) {
	g, random := kindtest.Roads(), testgraph.Random(3)
	trips := make([]pairs.Pair, 20_000)
	for i := range trips {
		trips[i] = pairs.Pair{Source: int32(i / 2), Target: int32(i%2)*5000 + random.Int32N(5000)}
	}
	slices.SortFunc(trips, func(a, b pairs.Pair) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	var truths []int64
	// spoil gets the distances of the trips, and then those of the extra pairs.
	run := func(opts algo.Options, spoil func([]int64)) (*check.Stats, error) {
		base, out := kindtest.Large(g, 40)
		err := verify(t, &workload[int64]{Simple: base, query: pairs.Query{Pairs: trips}}, opts, out, func(q pairs.Query) *pairs.Answers[int64] {
			if truths == nil {
				truths, _ = pairs.Distances(t.Context(), g, q.Pairs, algo.Exact())
			}
			distances := slices.Clone(truths)
			spoil(distances)
			return &pairs.Answers[int64]{Pairs: q.Pairs, Statuses: make([]pairs.Status, len(truths)), Distances: distances, LowerBounds: distances}
		})
		return out.Stats.Check, err
	}
	kindtest.WantSameSample(t, len(trips), func(opts algo.Options) (*check.Stats, error) { return run(opts, func([]int64) {}) })
	near, far := func(distance int64) bool { return distance < 300 }, func(distance int64) bool { return distance > 1500 }
	kindtest.WantEachRefused(t, func(spoil func([]int64)) error {
		_, err := run(algo.Options{}, spoil)
		return err
	}, map[string]func([]int64){
		"near trips":           func(d []int64) { kindtest.Plant(d[:len(trips)], 10, near) },
		"far trips":            func(d []int64) { kindtest.Plant(d[:len(trips)], 5, far) },
		"near pairs of either": func(d []int64) { kindtest.Plant(d, 100, near) },
		"far pairs of either":  func(d []int64) { kindtest.Plant(d, 100, far) },
	})
}
