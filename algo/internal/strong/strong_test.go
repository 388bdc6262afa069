package strong_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/strong"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestComponentsHoldTheNodesThatReachEachOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 40, true, false)
		component, sizes, err := strong.Components(context.Background(), &g.Topology)
		if err != nil {
			t.Fatal(err)
		}
		distances, counted := reference.AllDistances(g), make([]int32, len(sizes))
		for a := range component {
			counted[component[a]]++
			for b := range component {
				there, back := distances[a][b] < graph.Infinity[int64](), distances[b][a] < graph.Infinity[int64]()
				if (component[a] == component[b]) != (there && back) || there && component[a] < component[b] {
					t.Fatalf("%d is in %d and %d in %d; there %v, back %v", a, component[a], b, component[b], there, back)
				}
			}
		}
		if !slices.Equal(sizes, counted) {
			t.Fatalf("the sizes are %v, want %v", sizes, counted)
		}
	})
}

func TestTheSearchStopsForItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := strong.Components(ctx, &testgraph.Ring(9).Hops(true).Topology); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
