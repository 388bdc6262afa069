package capacity

import (
	"context"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// perLimitBy uses one pair method, as large graphs would.
func perLimitBy[W graph.Length](name string) Method[W] {
	m := perLimit[W]()
	m.run = func(ctx context.Context, j *job[W], emit func(*Steps[W]) error) error {
		return (&limitSolver[W]{job: j, choose: func(context.Context, *graph.Graph[W], pairs.Query, algo.Options, float64) (pairs.Method[W], algo.Cost, error) {
			if name == "labels" && j.opts.Paths {
				return pairs.Methods[W]()[0], algo.Cost{}, nil
			}
			method, err := pairs.MethodNamed[W](name)
			return method, algo.Cost{}, err
		}}).run(ctx, emit)
	}
	return m
}

func TestPerLimitKeepsItsPromiseWithEveryPairMethod(t *testing.T) {
	t.Run("hierarchy", promiseProperty(perLimitBy[float64]("hierarchy"), 14, 1, 1.1, 4))
	t.Run("labels", promiseProperty(perLimitBy[int64]("labels"), 10, 1, 1.1, 4))
}

func TestShardsOfPerLimitGiveTheStepsOfPareto(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawInput[int64](t, 12)
		net, m := in.network(t), perLimitBy[int64](rapid.SampledFrom([]string{"bidirectional", "hierarchy"}).Draw(t, "method"))
		q, _ := drawQuery(t, in.edges.Nodes)
		opts := stretch(rapid.SampledFrom([]float64{1, 1.2}).Draw(t, "stretch"))
		want := gather(t, pareto[int64](), net, q, opts)
		if opts.Paths = rapid.Bool().Draw(t, "paths"); opts.Paths {
			want.Paths = gather(t, m, net, q, opts).Paths
		}
		// The first shard only preprocesses, and the others get what it has saved.
		cut, saved, joined := rapid.Int64Range(0, int64(in.edges.Nodes)).Draw(t, "cut"), map[string][]byte{}, new(Steps[int64])
		for _, bounds := range [][2]int64{{0, 0}, {0, cut}, {cut, math.MaxInt64}} {
			opts.Shard = &algo.Shard{First: bounds[0], End: bounds[1], Shared: &algo.Shared{Saved: saved}}
			joined.add(gather(t, m, net, q, opts))
		}
		if !reflect.DeepEqual(joined, want) {
			t.Fatalf("the shards give %+v, and pareto %+v", joined, want)
		}
	})
}

func TestLimitsThatAdmitTheSameEdgesAreOne(t *testing.T) {
	// Only a self-loop has the capacity 7, a parallel edge that is longer 3, and one beyond the maximum distance 2.
	edges := graph.Edges[int64]{Nodes: 3, Tails: []int32{0, 1, 1, 0, 0}, Heads: []int32{1, 2, 1, 1, 2}, Weights: []int64{1, 1, 1, 2, 50}}
	net := input[int64]{edges, []float64{9, 5, 7, 3, 2}}.network(t)
	if levels := paretoJob(t, net, Query{}, algo.Options{MaxDistance: new(10.0)}).usedLevels(); len(levels) != 2 {
		t.Errorf("the levels %v are used", levels)
	}
}

func TestPerLimitIsForecastToWinOnlyWithFewLimits(t *testing.T) {
	random := testgraph.Random(1)
	in := randomInput(testgraph.Gnm(random, 4000, 16000))
	var q Query
	for range 4000 {
		q.Pairs = append(q.Pairs, Pair{random.Int32N(4000), random.Int32N(4000)})
	}
	for limits, wins := range map[int]bool{3: true, 10_000: false} {
		for i := range in.capacities {
			in.capacities[i] = float64(random.IntN(limits))
		}
		net, opts := in.network(t), algo.Options{Prepared: &algo.Prepared{}}
		ours, _, err := perLimit[int64]().Estimate(t.Context(), net, q, opts)
		theirs, _, other := pareto[int64]().Estimate(t.Context(), net, q, opts)
		if err != nil || other != nil || ours.Seconds(2) < theirs.Seconds(2) != wins {
			t.Errorf("%d limits: per-limit costs %+v (%v), and pareto %+v (%v)", limits, ours, err, theirs, other)
		}
	}
}
