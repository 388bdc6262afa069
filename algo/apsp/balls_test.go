package apsp

import (
	"context"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func drawBounded[W graph.Length](t *rapid.T) (*Arranged[W], algo.Options) {
	g := testgraph.Draw[W](t, 60, rapid.Bool().Draw(t, "directed"), rapid.Bool().Draw(t, "weighted"))
	return Arrange(g), algo.Options{MaxDistance: new(rapid.SampledFrom([]float64{2, 0, 0.3, 1, 7, 40, 1e6, 1e30}).Draw(t, "limit"))}
}

// pairsWithin lists the true result.
func pairsWithin[W graph.Length](g *graph.Graph[W], opts algo.Options) (want Rows[W]) {
	for source, row := range reference.AllDistances(g) {
		for target, distance := range row {
			if source != target && distance <= algo.Limit[W](opts) && distance < graph.Infinity[W]() {
				want.add(int32(source), int32(target), distance)
			}
		}
	}
	return want
}

func TestBallsListThePairsWithinTheLimit(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkBalls[int64]))
	t.Run("reals", rapid.MakeCheck(checkBalls[float64]))
}

func checkBalls[W graph.Length](t *rapid.T) {
	a, opts := drawBounded[W](t)
	whole, err := named[W]("dijkstra").newProblem(a, opts)
	if err != nil {
		t.Fatal(err)
	}
	mean := ballSample{targets: rapid.SampledFrom([]float64{1, 5000, 1e6}).Draw(t, "expected ball")}
	expectRows(t, pairsWithin(a.Graph, opts), func(emit func(*Rows[W]) error) (algo.Tally[W], error) {
		return listBalls(context.Background(), whole, mean, emit)
	})
}

func TestATaskWithHugeBallsGoesOnInPieces(t *testing.T) {
	const leaves = 800
	var star testgraph.Sketch
	for leaf := range leaves {
		star.Join(0, leaf+1)
	}
	whole, err := named[int64]("bfs").newProblem(Arrange(star.Hops(false)), algo.Options{MaxDistance: new(2.0)})
	if err != nil {
		t.Fatal(err)
	}
	largest := 0
	tally, err := listBalls(t.Context(), whole, ballSample{targets: 1}, func(rows *Rows[int64]) error {
		largest = max(largest, len(rows.Sources))
		return nil
	})
	if want := fmt.Sprint(leaves*(leaves+1), 2*leaves*leaves, 2); err != nil || figures(&tally) != want || largest > mostHeldPairs+leaves {
		t.Errorf("got %s in batches of up to %d, want %s: %v", figures(&tally), largest, want, err)
	}
}

// Filling every cell would take 10¹¹ steps here.
func TestAShortLimitCostsInProportionToTheResult(t *testing.T) {
	const nodes = 300_000
	a, opts := Arrange(testgraph.Ring(nodes).Hops(false)), algo.Options{MaxDistance: new(2.0), Threads: 2}
	for _, name := range []string{"bfs", "dijkstra"} {
		cost, err := named[int64](name).Estimate(t.Context(), a, opts)
		if err != nil || cost.Seconds(1) > 1 {
			t.Fatalf("%s expects %+v: %v", name, cost, err)
		}
		tally, err := named[int64](name).Rows(t.Context(), a, opts, discard)
		if want := fmt.Sprint(4*nodes, 6*nodes, 2); err != nil || figures(&tally) != want {
			t.Errorf("%s gives %s, want %s: %v", name, figures(&tally), want, err)
		}
	}
}

func TestCountPairsIsExactOnSmallGraphs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, opts := drawBounded[int64](t)
		got, err := CountPairs(context.Background(), a, opts)
		if want := len(pairsWithin(a.Graph, opts).Sources); err != nil || got != int64(want) {
			t.Fatalf("got %d, want %d: %v", got, want, err)
		}
	})
}

func TestCountPairsSamplesLargeGraphs(t *testing.T) {
	a := Arrange(testgraph.PowerLaw(testgraph.Random(1), 4000, 12000, 2.3).Hops(true))
	for _, opts := range []algo.Options{{}, {MaxDistance: new(3.0)}} {
		got, err := CountPairs(t.Context(), a, opts)
		if want := tallyOf(t, named[int64]("bfs"), a, opts).Count; err != nil || 10*max(got-want, want-got) > want {
			t.Errorf("got %d, want about %d: %v", got, want, err)
		}
	}
}
