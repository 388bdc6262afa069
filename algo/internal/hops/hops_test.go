package hops

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func someNodes(random *rand.Rand, nodes, count int) (chosen []int32) {
	for _, node := range random.Perm(nodes)[:min(nodes, count)] {
		chosen = append(chosen, int32(node))
	}
	return chosen
}

// cellsWithin turns true distances into a row of cells.
func cellsWithin[T Count](distances []int64, horizon int) (row []T) {
	for _, distance := range distances {
		cell := kernel.None[T]()
		if distance <= int64(horizon) {
			cell = T(distance)
		}
		row = append(row, cell)
	}
	return row
}

func checkMultiSource(t interface{ Fatalf(string, ...any) }, bfs *MultiSourceBFS, g *graph.Graph[int64], sources []int32, horizon int) {
	rows := make([]uint8, len(sources)*g.Nodes())
	cutShort, err := bfs.Search(context.Background(), sources, nil, horizon)
	if err := errors.Join(err, bfs.Rows(context.Background(), rows, sources, nil, horizon)); err != nil {
		t.Fatalf("%v", err)
	}
	var longest int64
	for i, source := range sources {
		distances := reference.Distances(g, source)
		if got, want := rows[i*g.Nodes():][:g.Nodes()], cellsWithin[uint8](distances, horizon); !slices.Equal(got, want) {
			t.Fatalf("from %d within %d: got %v, want %v", source, horizon, got, want)
		}
		longest = max(longest, slices.Max(slices.DeleteFunc(distances, func(d int64) bool { return d == graph.Infinity[int64]() })))
	}
	if longest != int64(horizon) && cutShort != (longest > int64(horizon)) {
		t.Fatalf("the longest distance is %d and the horizon %d, but cut short is %v", longest, horizon, cutShort)
	}
}

func TestMultiSourceBFSMatchesPlainSearches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 150, rapid.Bool().Draw(t, "directed"), false)
		bfs, random := NewMultiSourceBFS(&g.Topology, &g.Reverse().Topology), testgraph.Random(rapid.Uint64().Draw(t, "sources"))
		for _, horizon := range []int{MostHops, random.IntN(10)} {
			checkMultiSource(t, bfs, g, someNodes(random, g.Nodes(), 1+random.IntN(g.Nodes())), horizon)
		}
	})
}

// comet is a star with a path at its end, so only its last strip needs the higher planes.
func comet(rays, tail int) *graph.Graph[int64] {
	s := testgraph.Sketch{Nodes: rays + tail}
	for node := 1; node < s.Nodes; node++ {
		if node < rays {
			s.Join(0, node)
		} else {
			s.Join(node-1, node)
		}
	}
	return s.Hops(false)
}

func TestMultiSourceBFSKeepsHigherPlanesOnlyForFarNodes(t *testing.T) {
	g, sources := comet(stripNodes+100, 20), []int32{0, 5, 77}
	bfs := NewMultiSourceBFS(&g.Topology, &g.Topology)
	for _, horizon := range []int{MostHops, 9} {
		if checkMultiSource(t, bfs, g, sources, horizon); bfs.planes.start[2] == 0 {
			t.Errorf("within %d hops, the third plane covers the near nodes too", horizon)
		}
	}
}

func TestMultiSourceBFSFillsEveryLanePlaneAndStrip(t *testing.T) {
	random := testgraph.Random(1)
	for _, g := range []*graph.Graph[int64]{
		testgraph.Gnm(random, 2*stripNodes+77, 3*stripNodes).Hops(false), testgraph.Gnm(random, 600, 1500).Hops(true),
		testgraph.Path(600).Hops(false),
	} {
		checkMultiSource(t, NewMultiSourceBFS(&g.Topology, &g.Reverse().Topology), g, someNodes(random, g.Nodes(), Batch), MostHops)
	}
}

func TestSeedsAreShortcutsFromTheSource(t *testing.T) {
	t.Run("multi-source", rapid.MakeCheck(checkSeeds[uint8]))
	t.Run("single", rapid.MakeCheck(checkSeeds[uint16]))
}

func checkSeeds[T Count](t *rapid.T) {
	g, random := testgraph.Draw[int64](t, 70, false, false), testgraph.Random(rapid.Uint64().Draw(t, "seeds"))
	nodes, horizon := g.Nodes(), rapid.SampledFrom([]int{MostHops, 3, 20}).Draw(t, "horizon")
	seeds := &Table[T]{Sources: someNodes(random, nodes, random.IntN(6)), Nodes: nodes}
	for range len(seeds.Sources) * nodes {
		seeds.Cells = append(seeds.Cells, []T{T(1 + random.IntN(4)), T(1 + random.IntN(MostHops)), kernel.None[T]()}[random.IntN(3)])
	}
	sources := someNodes(random, nodes, 1+random.IntN(nodes))
	table, err := Task[T]{Graph: &g.Topology, Seeds: seeds, Horizon: T(horizon)}.Table(context.Background(), 2, sources)
	if err != nil {
		t.Fatal(err)
	}
	truth := reference.AllDistances(g)
	for i, source := range sources {
		best := slices.Clone(truth[source])
		for j, seed := range seeds.Sources {
			for node, rest := range truth[seed] {
				best[node] = min(best[node], int64(seeds.Row(j)[source])+rest)
			}
		}
		if want := cellsWithin[T](best, horizon); !slices.Equal(table.Row(i), want) {
			t.Fatalf("from %d: got %v, want %v", source, table.Row(i), want)
		}
	}
}

func TestRouteGoesThroughTheBestSource(t *testing.T) {
	table := Table[uint8]{Sources: []int32{0, 3, 4}, Nodes: 5, Cells: []uint8{
		0, 1, 2, 9, 255,
		9, 2, 254, 0, 255,
		255, 255, 255, 255, 0,
	}}
	row := []uint8{255, 0, 255, 7, 255}
	if table.Route(row, 1); !slices.Equal(row, []uint8{1, 0, 3, 2, 255}) {
		t.Errorf("got %v", row)
	}
}

func TestLevelSizes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, limit := testgraph.Draw[int64](t, 100, rapid.Bool().Draw(t, "directed"), false), rapid.IntRange(0, 100).Draw(t, "limit")
		want := make([]int, limit+1)
		for _, distance := range reference.Distances(g, 0) {
			if distance <= int64(limit) {
				want[distance]++
			}
		}
		want = slices.DeleteFunc(want, func(size int) bool { return size == 0 })
		if got := LevelSizes(&g.Topology, &g.Reverse().Topology, 0, limit); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
