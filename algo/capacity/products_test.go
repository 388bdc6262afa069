package capacity

import (
	"context"
	"errors"
	"maps"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// square holds the least length for each row, column and level.
type square map[[3]int32]uint32

func (s square) add(first, second item, levels int) {
	for level := max(first.level, second.level); int(level) < levels; level++ {
		key := [3]int32{first.row, second.column, level}
		if known, found := s[key]; !found || first.length+second.length < known {
			s[key] = first.length + second.length
		}
	}
}

// The squarings keep old walks and repeat, which could hide a product that misses some.
func TestExactProductsEqualTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := drawInput[int64](t, 9).network(t)
		a := edgeMatrix(net.forward, math.MaxInt64).scale(rapid.IntRange(0, 3).Draw(t, "unit"), 4)
		want, origins := square{}, map[[2]int32]item{}
		for _, first := range a.items {
			origins[[2]int32{first.row, first.origin}] = first
			for _, second := range a.row(int(first.column)) {
				want.add(first, second, net.levels())
			}
		}
		layered, layeredErr := layeredSquare(context.Background(), a, a.distinctLengths(), 2)
		balanced, balancedErr := dominanceSquare(context.Background(), a, rapid.IntRange(1, 5).Draw(t, "block size"), 2)
		if err := errors.Join(layeredErr, balancedErr); err != nil {
			t.Fatal(err)
		}
		for name, found := range map[string][][]witness{"layers": layered, "dominance": balanced} {
			got := square{}
			for row, witnesses := range found {
				for _, w := range witnesses {
					first := origins[[2]int32{int32(row), w.first}]
					got.add(first, origins[[2]int32{first.column, w.second}], net.levels())
				}
			}
			if !maps.Equal(got, want) {
				t.Fatalf("%s gives %v, want %v", name, got, want)
			}
		}
	})
}

// Two routes lead from 0 to 3, and the one through 2 is 40% shorter. Coarse
// rounding must lose it, which shows that rounded products make the choice.
func TestTheRoundingDecides(t *testing.T) {
	in := input[float64]{capacities: []float64{1, 1, 1, 1}, edges: graph.Edges[float64]{
		Nodes: 4, Directed: true, Tails: []int32{0, 1, 0, 2}, Heads: []int32{1, 3, 2, 3}, Weights: []float64{0.99, 0.99, 0.6, 0.6},
	}}
	for precision, want := range map[int]float64{1: 1.98, 8: 1.2} {
		m := productsWith(func(s *squarer[float64]) { s.precision = precision })
		if got := gather(t, m, in.network(t), Query{Pairs: []Pair{{0, 3}}}, stretch(1.1)).Distances; len(got) != 1 || got[0] != want {
			t.Errorf("with %d bits the distances are %v, want %v", precision, got, want)
		}
	}
}

func TestProductsReachTheEndOfALongPath(t *testing.T) {
	for _, nodes := range []int{2, 33, 34} {
		path := testgraph.Path(nodes)
		in := input[float64]{edges: graph.Edges[float64]{Nodes: nodes, Directed: true, Tails: path.Tails, Heads: path.Heads}}
		for i := range path.Tails {
			in.edges.Weights = append(in.edges.Weights, []float64{0, 5e-324, 1e-200, 0.3, 1e200}[i%5])
		}
		opts := stretch(1.01)
		verify(t, in, func(Pair) bool { return true }, opts, gather(t, products[float64](), in.network(t), Query{}, opts))
	}
}

func TestProductsRefuse(t *testing.T) {
	small := input[int64]{edges: graph.Edges[int64]{Nodes: 3}}.network(t)
	large := input[int64]{edges: graph.Edges[int64]{Nodes: mostProductNodes + 1}}.network(t)
	if _, _, err := products[int64]().Estimate(context.Background(), small, Query{}, stretch(1)); !errors.Is(err, algo.ErrUnsuitable) {
		t.Errorf("exact: %v", err)
	}
	if err := products[int64]().Run(context.Background(), large, Query{}, stretch(2), nil); !errors.Is(err, algo.ErrUnsuitable) {
		t.Errorf("too many nodes: %v", err)
	}
}
