package kind

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

// parallelEdges has four edges between 0 and 1, of which the first is the heaviest, and one
// between 1 and 2.
func parallelEdges(columns load.EdgeColumns) Input[int64] {
	return Input[int64]{
		Edges:       graph.Edges[int64]{Nodes: 3, Tails: []int32{0, 1, 0, 0, 1}, Heads: []int32{1, 0, 1, 1, 2}, Weights: []int64{5, 3, 3, 3, 1}},
		EdgeColumns: columns,
	}
}

func TestRoutesTakeTheLightestEdgeAndThenTheLeastKey(t *testing.T) {
	sums := []load.Sum{{Name: "sum_km", Reals: []float64{-9, 0.4, 0.1, -0.5, 0.2}}}
	keyed := load.EdgeColumns{EdgeKeys: &storage.Keys{Ints: make([]int64, 5)}, KeyOf: []int32{0, 3, 1, 2, 4}, Sums: sums}
	nulls := []bool{false, false, true, false}
	for name, c := range map[string]struct {
		columns load.EdgeColumns
		want    []storage.Vector
	}{
		"with keys": {keyed, []storage.Vector{{Paths: [][]int32{{4, 1}, {}, {}, {0, 3}}, Nulls: nulls}, {Reals: []float64{0.3, 0, 0, -8.6}, Nulls: nulls}}},
		"without":   {load.EdgeColumns{Sums: sums}, []storage.Vector{{Reals: []float64{-0.3, 0, 0, -8.6}, Nulls: nulls}}},
	} {
		in := parallelEdges(c.columns)
		g, _, err := graph.Build(in.Edges)
		if err != nil {
			t.Fatal(err)
		}
		routes, err := NewRoutes(in, g, true)
		if err != nil {
			t.Fatal(err)
		}
		batch := routes.NewBatch()
		batch.AddPath([]int32{2, 1, 0})
		batch.AddPath([]int32{1})
		batch.AddPath(nil)
		batch.AddEdges([]int32{0, 1})
		if diff := cmp.Diff(c.want, batch.Take()); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestSumsThatCannotBeHeldAreRefused(t *testing.T) {
	for _, sum := range []load.Sum{{Ints: []int64{1 << 62, 0, 0, 0, 1 << 62}}, {Reals: []float64{1e18, 0.5, 0, 0, 0}}} {
		if _, err := NewRoutes(parallelEdges(load.EdgeColumns{Sums: []load.Sum{sum}}), nil, false); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%v gave %v", sum, err)
		}
	}
}
