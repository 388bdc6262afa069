package cyclic

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

var infinity = graph.Infinity[int64]()

func coreOf(t rapid.TB, g *graph.Graph[int64]) *Core[int64] {
	core, err := NewCore(context.Background(), g, 2)
	if err != nil {
		t.Fatal(err)
	}
	return core
}

// work returns the steps that searching from every representative takes.
func work(core *Core[int64], limit int64) int64 {
	finder := NewFinder(context.Background(), core)
	for _, node := range core.Representatives {
		finder.Search(node, limit, NoBudget)
	}
	return finder.Work
}

func draw(t *rapid.T) *graph.Graph[int64] {
	var weigh func() int64
	if rapid.Bool().Draw(t, "weighted") {
		weigh = testgraph.DrawWeights[int64](t)
	}
	return testgraph.Build(testgraph.DrawCyclic(t, 120), rapid.Bool().Draw(t, "directed"), weigh)
}

func TestTheCoreHasExactlyTheNodesOnCycles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := draw(t)
		origin := coreOf(t, g).Origin
		for node := range int32(g.Nodes()) {
			if length := reference.ShortestCycle(g, node); (length < infinity) != slices.Contains(origin, node) {
				t.Fatalf("node %d has the cycle %d, and the core is %v", node, length, origin)
			}
		}
	})
}

func TestRunsOfNodesAreCopiedWhole(t *testing.T) {
	for _, directed := range []bool{false, true} {
		random := testgraph.Random(1)
		g := testgraph.Build(testgraph.Gnm(random, 6*nodesPerTask, 10*nodesPerTask), directed, func() int64 { return random.Int64N(50) })
		core := coreOf(t, g)
		copied, _ := core.Graph()
		if core.Nodes() <= 2*nodesPerTask || copied.Arcs() != core.Arcs() || copied.Arcs() == g.Arcs() {
			t.Fatalf("directed %v: %d nodes with %d of %d arcs", directed, core.Nodes(), copied.Arcs(), g.Arcs())
		}
		for tail := range int32(core.Nodes()) {
			for i, head := range copied.Neighbors(tail) {
				if weight, found := g.Weight(core.Origin[tail], core.Origin[head]); !found || weight != copied.Weights(tail)[i] {
					t.Fatalf("directed %v: the arc from %d to %d is not the graph's", directed, tail, head)
				}
			}
		}
		for _, node := range []int32{0, nodesPerTask - 1, nodesPerTask, 2 * nodesPerTask} {
			if got, want := reference.ShortestCycle(copied, node), reference.ShortestCycle(g, core.Origin[node]); got != want {
				t.Errorf("directed %v: node %d has a cycle of %d, want %d", directed, node, got, want)
			}
		}
	}
}

func TestASearchBoundsTheCycleAtAnyBudget(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		core := coreOf(t, draw(t))
		g, _ := core.Graph()
		finder, budget := NewFinder(t.Context(), core), rapid.SampledFrom([]int64{0, 10, 60, NoBudget}).Draw(t, "budget")
		for _, node := range core.Representatives {
			got, truth := finder.Search(node, infinity, budget), reference.ShortestCycle(g, node)
			if got.LowerBound > truth || truth > got.Length || budget == NoBudget && got.LowerBound != got.Length {
				t.Fatalf("node %d has %+v for a cycle of %d", node, got, truth)
			}
			if walked, err := reference.CycleLength(g, core.Expand(finder.Cycle)); got.Length < infinity && (err != nil || walked != got.Length) {
				t.Fatalf("node %d has %+v and a cycle of %d: %v", node, got, walked, err)
			}
		}
	})
}

func TestHubsAreLookedUpWithoutLosingCycles(t *testing.T) {
	for _, directed := range []bool{false, true} {
		core := coreOf(t, testgraph.PowerLaw(testgraph.Random(1), 1500, 3000, 2.3).Hops(directed))
		g, _ := core.Graph()
		finder := NewFinder(t.Context(), core)
		for _, node := range core.Representatives {
			if got, want := finder.Search(node, infinity, NoBudget).Length, reference.ShortestCycle(g, node); got != want {
				t.Fatalf("directed %v: node %d has %d, want %d", directed, node, got, want)
			}
		}
	}
}

func TestAChainCostsAsMuchAsAnEdge(t *testing.T) {
	for _, directed := range []bool{false, true} {
		theta := func(edges int) *Core[int64] {
			var s testgraph.Sketch
			s.Ear(0, 1, edges)
			s.Ear(1, 0, edges)
			s.Ear(1, 0, 2*edges)
			return coreOf(t, s.Hops(directed))
		}
		if short, long := work(theta(20), infinity), work(theta(20000), infinity); short != long {
			t.Errorf("directed %v: short chains take %d steps and long ones %d", directed, short, long)
		}
	}
}

func TestWorkStaysLinear(t *testing.T) {
	for name, sketch := range map[string]func(nodes int) testgraph.Sketch{
		"grid": func(nodes int) testgraph.Sketch { return testgraph.Grid(nodes/50, 50) },
		"triangles on two hubs": func(nodes int) (s testgraph.Sketch) {
			for s.Join(0, 1); s.Nodes < nodes; {
				s.Ear(0, 1, 2)
			}
			return s
		},
		"squares on two hubs": func(nodes int) (s testgraph.Sketch) {
			for s.Nodes < nodes {
				s.Ear(0, 1, 2)
			}
			return s
		},
	} {
		if steps := work(coreOf(t, sketch(10000).Hops(false)), infinity); steps > 100*10000 {
			t.Errorf("%s: %d steps for 10,000 nodes", name, steps)
		}
	}
}

func TestALimitCutsTheSearchShort(t *testing.T) {
	core := coreOf(t, testgraph.Conveyor(testgraph.Random(1), 100, 4).Hops(true))
	if bounded, full := work(core, 5), work(core, infinity); 10*bounded > full {
		t.Errorf("%d steps within the limit and %d without", bounded, full)
	}
}

func TestMarksSurviveWrappingRound(t *testing.T) {
	core := coreOf(t, testgraph.Grid(6, 6).Hops(false))
	finder := NewFinder(t.Context(), core)
	finder.Search(core.Representatives[0], infinity, NoBudget)
	finder.hops.base = math.MaxUint32 - 100
	for _, node := range core.Representatives {
		if got := finder.Search(node, infinity, NoBudget).Length; got != 4 {
			t.Fatalf("node %d has %d", node, got)
		}
	}
}

func TestALongSearchStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	conveyor := testgraph.Conveyor(testgraph.Random(1), 5000, 10)
	for _, weigh := range []func() int64{nil, func() int64 { return 1 }} {
		finder := NewFinder(ctx, coreOf(t, testgraph.Build(conveyor, true, weigh)))
		if got := finder.Search(finder.core.Representatives[0], infinity, NoBudget); got.Length != infinity || finder.Work > 2*stepsPerCheck {
			t.Errorf("found %+v in %d steps", got, finder.Work)
		}
	}
}
