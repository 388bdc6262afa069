package check_test

import (
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

func TestWrongEdgesAndSumsAreCaught(t *testing.T) {
	// Three edges join 0 and 1. The second is as light as the third, and has the lesser key.
	edges := graph.Edges[int64]{Nodes: 3, Tails: []int32{0, 1, 0, 1}, Heads: []int32{1, 0, 1, 2}, Weights: []int64{5, 3, 3, 1}}
	columns := load.EdgeColumns{KeyOf: []int32{0, 1, 2, 3}, Sums: []load.Sum{{Reals: []float64{9, 0.1, 0.05, 0.2}}, {Ints: []int64{1, 2, 4, -8}}}}
	routes := check.NewRoutes(edges, columns, 1, algo.Options{})
	type row struct {
		check.Route[int64]
		vectors []storage.Vector
	}
	for name, spoil := range map[string]func(*row){
		"":                       func(*row) {},
		"a heavier edge":         func(r *row) { r.vectors[0].Paths[0][0] = 0 },
		"a greater key":          func(r *row) { r.vectors[0].Paths[0][0] = 2 },
		"another edge's decimal": func(r *row) { r.vectors[1].Reals[0] = 0.25 },
		"an integer off by one":  func(r *row) { r.vectors[2].Ints[0]++ },
		"a null":                 func(r *row) { r.vectors[2].Nulls = []bool{true} },
		"another length":         func(r *row) { r.Length++ },
		"no path":                func(r *row) { r.Path = nil },
		"a step that is no edge": func(r *row) { r.Path = []int32{0, 2} },
	} {
		r := row{
			check.Route[int64]{First: 0, Last: 2, Length: 4, Path: []int32{0, 1, 2}},
			[]storage.Vector{{Paths: [][]int32{{1, 3}}}, {Reals: []float64{0.3}}, {Ints: []int64{-6}}},
		}
		spoil(&r)
		checker := check.New[int64](algo.Exact(), check.Budget{}, algo.Options{}, &storage.Keys{Texts: []string{"a", "b", "c"}})
		if err := routes.Row(checker, r.Route, r.vectors, 0); errors.Is(err, check.ErrBrokenPromise) != (name != "") {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

func TestTheSampleOfRoutesHasItsSize(t *testing.T) {
	const side = 300
	routes, sampled := check.NewRoutes(graph.Edges[int64]{Nodes: side}, load.EdgeColumns{}, side*side, algo.Options{Seed: 1}), 0
	for pair := range int32(side * side) {
		if routes.Samples(pair/side, pair%side) {
			sampled++
		}
	}
	if sampled < 3800 || sampled > 4400 {
		t.Errorf("%d rows are sampled; want about 4,096", sampled)
	}
}
