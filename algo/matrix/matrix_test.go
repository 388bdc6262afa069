package matrix

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/algotest"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

type pair[W graph.Length] struct {
	source, target int32
	distance       W
}

func bruteForce[W graph.Length](c algotest.ListCase[W]) (pairs []pair[W]) {
	for i, source := range c.OrAll(c.Sources) {
		distances := reference.Distances(c.G, source)
		for j, target := range c.OrAll(c.Targets) {
			if d := distances[target]; d < graph.Infinity[W]() && d <= algo.Limit[W](c.Options) {
				pairs = append(pairs, pair[W]{int32(i), int32(j), d})
			}
		}
	}
	return pairs
}

// pairsOfMatrix reads the cells as the documentation of Block describes them.
func pairsOfMatrix[W graph.Length](p *plan[W]) (pairs []pair[W], tally algo.Tally[W], err error) {
	next := int32(p.first)
	tally, err = p.matrix(context.Background(), func(b *Block) error {
		if b.FirstSource != next || len(b.Cells) != b.Sources*len(p.Targets)*b.Width {
			return fmt.Errorf("after source %d comes the block %+v", next, b)
		}
		next += int32(b.Sources)
		for i, cell := range slices.Collect(slices.Chunk(b.Cells, b.Width)) {
			var bits uint64
			for _, digit := range slices.Backward(cell) {
				bits = bits<<8 | uint64(digit)
			}
			if bits == math.MaxUint64>>(64-8*b.Width) {
				continue
			}
			distance := W(bits)
			if graph.IsReal[W]() {
				distance = W(math.Float64frombits(bits))
			}
			pairs = append(pairs, pair[W]{b.FirstSource + int32(i/len(p.Targets)), int32(i % len(p.Targets)), distance})
		}
		return nil
	})
	if err == nil && len(p.Targets) > 0 && int(next) != p.first+len(p.Sources) {
		err = fmt.Errorf("the blocks end at source %d", next)
	}
	return pairs, tally, err
}

func pairsOfRows[W graph.Length](p *plan[W]) (pairs []pair[W], tally algo.Tally[W], err error) {
	tally, err = p.rows(context.Background(), func(rows *Rows[W]) error {
		for i, source := range rows.Sources {
			pairs = append(pairs, pair[W]{source, rows.Targets[i], rows.Distances[i]})
		}
		return nil
	})
	return pairs, tally, err
}

func verify[W graph.Length](t rapid.TB, name string, p *plan[W], want []pair[W]) {
	var wanted algo.Tally[W]
	for _, pair := range want {
		wanted.Add(pair.distance, 1)
	}
	for _, run := range []func(*plan[W]) ([]pair[W], algo.Tally[W], error){pairsOfMatrix[W], pairsOfRows[W]} {
		got, tally, err := run(p)
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s, from targets %t, dense %t: got %v and %v, want %v", name, p.fromTargets, p.dense, got[:min(len(got), 50)], err, want[:min(len(want), 50)])
		}
		if tally != wanted {
			t.Fatalf("%s: the tally is %+v, want %+v", name, tally, wanted)
		}
	}
}

// verifyEveryPlan also runs the plans that the costs would not choose. The budget is not
// known to the forecast, so a small one makes passes shrink as they run.
func verifyEveryPlan[W graph.Length](t rapid.TB, c algotest.ListCase[W], budget int64) {
	want := bruteForce(c)
	for _, method := range Methods[W]() {
		chosen, err := method.plan(context.Background(), c.G, Query{c.Sources, c.Targets}, c.Options)
		if errors.Is(err, algo.ErrUnsuitable) && c.G.Weighted() && method.Name == "bfs" {
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", method.Name, err)
		}
		if verify(t, method.Name, chosen, want); len(chosen.Sources) == 0 || len(chosen.Targets) == 0 {
			continue
		}
		for _, fromTargets := range []bool{false, true} {
			p := chosen.newPlan(method.techniques[len(method.techniques)-1], fromTargets, len(chosen.Sources), mostHeld)
			p.budget = budget
			if verify(t, method.Name, p, want); method.Name == "dijkstra" {
				p.dense = !p.dense
				verify(t, method.Name, p, want)
			}
		}
	}
}

func drawAndVerify[W graph.Length](t *rapid.T, c algotest.ListCase[W]) {
	verifyEveryPlan(t, c, rapid.SampledFrom([]int64{1, 2000, mostHeld}).Draw(t, "budget"))
}

func TestEveryPlanAgreesWithBruteForce(t *testing.T) {
	algotest.EachListCase(t, 40, drawAndVerify[int64], drawAndVerify[float64])
}

func verifyShards[W graph.Length](t *rapid.T, c algotest.ListCase[W]) {
	q, want, sources := Query{c.Sources, c.Targets}, bruteForce(c), int64(len(c.OrAll(c.Sources)))
	cut := rapid.Int64Range(0, sources).Draw(t, "cut")
	for _, method := range Methods[W]() {
		opts, shared := c.Options, &algo.Shared{}
		for _, shard := range []algo.Shard{{}, {End: cut}, {First: cut, End: sources}} {
			// Each shard is on another machine, which has only what was saved.
			shared = &algo.Shared{Saved: shared.Saved}
			shard.Shared, opts.Shard = shared, &shard
			if p, err := method.plan(t.Context(), c.G, q, opts); !errors.Is(err, algo.ErrUnsuitable) {
				verify(t, method.Name, p, slices.DeleteFunc(slices.Clone(want), func(p pair[W]) bool { return !shard.Holds(int64(p.source)) }))
			}
		}
	}
}

func TestShardsGiveTheirPartOfTheResult(t *testing.T) {
	algotest.EachListCase(t, 25, verifyShards[int64], verifyShards[float64])
}

func every(step, end int32) (nodes []int32) {
	for node := int32(0); node < end; node += step {
		nodes = append(nodes, node)
	}
	return nodes
}

func TestSeveralBatchesOfSearches(t *testing.T) {
	sketch := testgraph.Gnm(testgraph.Random(1), 1100, 1500)
	verifyEveryPlan(t, algotest.ListCase[int64]{G: sketch.Hops(true), Sources: every(2, 1100), Targets: every(2, 1060)}, 200_000)
	verifyEveryPlan(t, algotest.ListCase[float64]{G: testgraph.Build[float64](sketch, false, nil), Targets: every(100, 1100)}, mostHeld)
}

func TestDistancesAtTheBoundsOfEachWidth(t *testing.T) {
	for _, limit := range []float64{253, 254, 254.5, 255, 256, math.Inf(1)} {
		opts := algo.Options{MaxDistance: &limit}
		verifyEveryPlan(t, algotest.ListCase[int64]{G: testgraph.Path(300).Hops(false), Sources: every(43, 300), Options: opts}, mostHeld)
	}
	for _, weight := range []int64{math.MaxUint8, math.MaxUint16, math.MaxUint32} {
		for _, weight := range []int64{weight - 1, weight} {
			verifyEveryPlan(t, algotest.ListCase[int64]{G: testgraph.Build(testgraph.Path(3), false, func() int64 { return weight }), Targets: []int32{1}}, mostHeld)
		}
	}
}

func TestSweepsOfSumsThatPassTheirNarrowCells(t *testing.T) {
	random, limit := testgraph.Random(1), float64(math.MaxUint32-1)
	g := testgraph.Build(testgraph.Grid(6, 6), false, func() int64 { return random.Int64N(math.MaxUint32) << random.IntN(2) >> random.IntN(4) })
	verifyEveryPlan(t, algotest.ListCase[int64]{G: g, Targets: every(2, 36), Options: algo.Options{MaxDistance: &limit}}, mostHeld)
}

func TestSearchesStartAtTheShorterListAndReportAllProgress(t *testing.T) {
	g, few := testgraph.Grid(40, 40).Hops(false), every(200, 1600)
	for _, method := range Methods[int64]() {
		for _, q := range []Query{{Sources: few}, {Targets: few}} {
			var progress testgraph.Progress
			p, err := method.plan(t.Context(), g, q, algo.Options{Progress: progress.Advance, MaxMemory: 64 << 20})
			if err != nil || p.fromTargets != (q.Sources == nil) {
				t.Fatalf("%s with %+v: got the plan %+v and %v", method.Name, q, p, err)
			}
			p.budget = 4000
			if _, _, err := pairsOfRows(p); err != nil || math.Abs(progress.Total()-1) > 1e-6 {
				t.Errorf("%s: the progress is %v, with %v", method.Name, progress.Total(), err)
			}
		}
	}
}

func TestHeldTablesKeepToTheirBudget(t *testing.T) {
	held, found := &heldTables[int64]{columns: 100, budget: 1000}, &part[int64]{}
	for range 50 {
		found.reset(100)
		found.addRow(make([]int64, 100))
		if err := held.add(found); err != nil || held.rows*held.columns > 1000 {
			t.Fatalf("it holds %d by %d cells, with %v", held.rows, held.columns, err)
		}
	}
}

func TestTheForecastSizeIsClose(t *testing.T) {
	g := testgraph.Grid(50, 50).Hops(false)
	for _, limit := range []*float64{nil, new(6.0)} {
		c := algotest.ListCase[int64]{G: g, Sources: every(3, 2500), Targets: every(7, 2500), Options: algo.Options{MaxDistance: limit}}
		size, err := SizeOf(t.Context(), g, Query{c.Sources, c.Targets}, c.Options)
		want := float64(len(bruteForce(c)))
		if off := math.Abs(float64(size.Pairs)/want - 1); err != nil || off > 0.1 || size.Exact != (limit == nil) || size.Exact && off > 0 {
			t.Errorf("got %+v and %v, want %v pairs", size, err, want)
		}
	}
}

func TestARunEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range Methods[int64]() {
		_, err := method.Rows(ctx, testgraph.Ring(50).Hops(false), Query{}, algo.Options{}, func(*Rows[int64]) error { return nil })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", method.Name, err)
		}
	}
}
