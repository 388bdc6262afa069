package capacity

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// without returns a spoiler that drops some rows.
func without(drop func(s *capacity.Steps[int64], row int) bool) func(*capacity.Steps[int64]) {
	return func(s *capacity.Steps[int64]) {
		var kept capacity.Steps[int64]
		for row := range s.Sources {
			if !drop(s, row) {
				kept.Sources, kept.Targets = append(kept.Sources, s.Sources[row]), append(kept.Targets, s.Targets[row])
				kept.Capacities, kept.Distances = append(kept.Capacities, s.Capacities[row]), append(kept.Distances, s.Distances[row])
			}
		}
		*s = kept
	}
}

func TestTheCheckCatchesAFewWrongSteps(t *testing.T) {
	sketch, random := testgraph.Grid(40, 40), testgraph.Random(1)
	base, _ := kindtest.Large(sketch.Hops(false), 0)
	in := kind.Input[int64]{Edges: graph.Edges[int64]{Nodes: sketch.Nodes, Tails: sketch.Tails, Heads: sketch.Heads}, Listed: sketch.Nodes, Keys: base.Keys}
	for range sketch.Tails {
		in.Edges.Weights, in.Capacities = append(in.Edges.Weights, 1+random.Int64N(100)), append(in.Capacities, float64(random.IntN(6)))
	}
	in.Question = &spec.Question{Known: int32(sketch.Nodes)}
	for source := range int32(sketch.Nodes) {
		in.Question.Sources, in.Question.Targets = append(in.Question.Sources, source), append(in.Question.Targets, random.Int32N(int32(sketch.Nodes)))
	}
	in.Fingerprint = spec.NewFingerprint(spec.Problem{Edges: &load.Edges{Keys: in.Keys}}, "")
	built, err := newWorkload(in)
	if err != nil {
		t.Fatal(err)
	}
	w := built.(*workload[int64])
	right, err := capacity.Distances(t.Context(), w.network, w.query.Pairs, algo.Exact())
	if err != nil {
		t.Fatal(err)
	}
	run := func(opts algo.Options, spoil func(*capacity.Steps[int64])) (*check.Stats, error) {
		_, out := kindtest.Large(base.G, 600)
		steps, checker := *right, w.startCheck(opts, out)
		steps.Distances, steps.Capacities = slices.Clone(steps.Distances), slices.Clone(steps.Capacities)
		if spoil(&steps); checker.steps(&steps) != nil {
			t.Fatal("steps without paths were refused before any search")
		}
		return out.Stats.Check, checker.finish(t.Context())
	}
	kindtest.WantSameSample(t, len(right.Sources), func(opts algo.Options) (*check.Stats, error) { return run(opts, func(*capacity.Steps[int64]) {}) })
	kindtest.WantEachRefused(t, func(spoil func(*capacity.Steps[int64])) error {
		_, err := run(algo.Options{}, spoil)
		return err
	}, map[string]func(*capacity.Steps[int64]){
		"near steps": func(s *capacity.Steps[int64]) { kindtest.Plant(s.Distances, 50, func(d int64) bool { return d < 400 }) },
		"far steps": func(s *capacity.Steps[int64]) {
			kindtest.Plant(s.Distances, 25, func(d int64) bool { return d > 1000 })
		},
		"missing steps":    without(func(_ *capacity.Steps[int64], row int) bool { return row%50 == 0 }),
		"pairs of no rows": without(func(s *capacity.Steps[int64], row int) bool { return s.Sources[row]%100 == 0 }),
		"too high a capacity": func(s *capacity.Steps[int64]) {
			for row := 0; row < len(s.Capacities); row += 100 {
				s.Capacities[row] += 0.5
			}
		},
	})
}
