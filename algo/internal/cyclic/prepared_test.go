package cyclic

import (
	"context"
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestACoreIsSharedOnlyThroughPreparedAndOnlyForItsGraph(t *testing.T) {
	get := func(g *graph.Graph[int64], opts algo.Options) *Core[int64] {
		core, err := PreparedCore(t.Context(), g, opts)
		if err != nil {
			t.Fatal(err)
		}
		return core
	}
	g, set := testgraph.Ring(5).Hops(false), &algo.Prepared{}
	first := get(g, algo.Options{Prepared: set, Threads: 1})
	if other := get(testgraph.Ring(7).Hops(false), algo.Options{Prepared: set}); other.Nodes() != 7 {
		t.Errorf("a ring of 7 nodes got a core of %d", other.Nodes())
	}
	if get(g, algo.Options{Prepared: set, Threads: 3}) != first {
		t.Error("the core was built again")
	}
	if alone := get(g, algo.Options{}); alone == first || alone == get(g, algo.Options{}) {
		t.Error("a core was shared without Prepared")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := PreparedCore(ctx, g, algo.Options{Prepared: set}); !errors.Is(err, context.Canceled) {
		t.Errorf("with a cancelled context: %v", err)
	}
	prepared.Clear(set)
	if get(g, algo.Options{Prepared: set}) == first {
		t.Error("the core outlived Clear")
	}
}
