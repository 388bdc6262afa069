package minplus_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cluster"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/minplus"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const none = 1<<16 - 1

// drawTable searches a connected graph, whose distances may pass a byte, from up to 150 hubs.
func drawTable(t *rapid.T, horizon uint16) (*graph.Topology, *hops.Table[uint16]) {
	sketch := testgraph.DrawSketch(t, 60)
	sketch.Nodes += rapid.SampledFrom([]int{0, 20, 280}).Draw(t, "tail")
	for node := 1; node < sketch.Nodes; node++ {
		sketch.Join(node-1, node)
	}
	order := testgraph.Random(rapid.Uint64().Draw(t, "hubs")).Perm(sketch.Nodes)
	hubs := make([]int32, 1+order[0]%150)
	for i := range hubs {
		hubs[i] = int32(order[i])
	}
	g := &sketch.Hops(false).Topology
	table, err := hops.Task[uint16]{Graph: g, Horizon: horizon}.Table(context.Background(), 1, hubs)
	if err != nil {
		t.Fatal(err)
	}
	return g, table
}

// compare holds a router's routes to the given targets against the plain product's.
func compare(t *rapid.T, table *hops.Table[uint16], route minplus.Router[uint16], targets []int32, agree func(got, want int) bool) {
	for source := int32(0); int(source) < table.Nodes; source += 1 + int32(table.Nodes/20) {
		got, want := slices.Repeat([]uint16{none}, table.Nodes), slices.Repeat([]uint16{none}, table.Nodes)
		route(got, source)
		table.Route(want, source)
		for _, target := range targets {
			if !agree(int(got[target]), int(want[target])) {
				t.Fatalf("%d to %d: got %d; the product is %d", source, target, got[target], want[target])
			}
		}
	}
}

func TestTheTiledProductIsThePlainOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		horizon := rapid.SampledFrom([]uint16{none - 1, 200, 3}).Draw(t, "horizon")
		g, table := drawTable(t, horizon)
		groups := cluster.EulerTour(g, kernel.TileWidth, minplus.MostSpread)
		if rapid.Bool().Draw(t, "clusters") {
			groups, _ = cluster.Decompose(g, rapid.IntRange(1, 5).Draw(t, "degree"))
		}
		product, err := minplus.NewTiled(context.Background(), 2, table, horizon, groups)
		if err == nil && rapid.Bool().Draw(t, "paired") {
			err = product.Pair(context.Background(), 2)
		}
		if err != nil {
			t.Fatal(err)
		}
		compare(t, table, product.NewRouter(), slices.Concat(groups...), func(got, want int) bool {
			return want <= int(horizon) && got == want || want > int(horizon) && got == none
		})
	})
}

func TestTheScaledProductKeepsItsBound(t *testing.T) {
	rounded := false
	rapid.Check(t, func(t *rapid.T) {
		g, table := drawTable(t, none-1)
		resolution := rapid.IntRange(2, minplus.FinestResolution).Draw(t, "resolution")
		product, err := minplus.NewScaled(context.Background(), table, resolution)
		if err != nil {
			t.Fatal(err)
		}
		compare(t, table, product.NewRouter(), slices.Concat(cluster.EulerTour(g, 1, 0)...), func(got, want int) bool {
			rounded = rounded || got > want
			return got == want || got > want && want > resolution && (got-want)*resolution < 4*want
		})
	})
	if !rounded {
		t.Error("no route was rounded")
	}
}
