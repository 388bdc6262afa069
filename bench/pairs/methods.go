package main

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const roadNodes = 30_000

// entry is a row of the table. The first of a table is exact, and judges the rest.
type entry struct {
	method            string
	stretch, additive float64
}

var (
	listEntries = []entry{
		{"bidirectional", 1, 0}, {"hierarchy", 1, 0}, {"labels", 1, 0}, {"labels", 1, 2},
		{"agarwal", 1.5, 0}, {"agarwal", 5.0 / 3, 0}, {"bunch-meet", 2, 0}, {"bunch-meet", 4, 0}, {"emulator", 3, 34},
		{"thorup-zwick", 3, 0}, {"thorup-zwick", 7, 0}, {"spanner", 20, 0},
	}
	crossEntries = []entry{{"bidirectional", 1, 0}, {"hierarchy", 1, 0}, {"balls", 2, 0}}
)

// loadSocial returns email-Enron, or a generated graph of its size.
func loadSocial() (name string, g *graph.Graph[int64]) {
	if path, found := harness.Public("email-Enron.txt.gz"); found {
		return "email-Enron", harness.Load[int64](path, load.Options{})
	}
	return "Power law, 36000 nodes", testgraph.PowerLaw(testgraph.Random(1), 36_000, 184_000, 2.2).Hops(false)
}

func socialGraph() {
	name, g := loadSocial()
	everyMethod(name+", by hops", g)
}

// roadGraph takes a piece of the map, so that the slow methods finish too.
func roadGraph() {
	path, found := harness.Public("USA-road-d.NY.gr.gz")
	if !found {
		const side = 120
		random := testgraph.Random(1)
		everyMethod("A grid with random lengths", testgraph.Build(testgraph.Grid(side, side), false, func() int64 { return 1 + random.Int64N(1000) }))
		return
	}
	roads := harness.Load[int64](path, load.Options{})
	distances := reference.Distances(roads, 0)
	radius := slices.Sorted(slices.Values(distances))[roadNodes-1]
	var nearest []int32
	for node, distance := range distances {
		if distance <= radius {
			nearest = append(nearest, int32(node))
		}
	}
	// Every road of this map runs both ways, and the approximations need to know.
	everyMethod("The part of USA-road-d.NY nearest to its first node, by length", harness.Undirected(roads.Induced(nearest)))
}

func denseGraph() {
	everyMethod("G(3000, 0.1), by hops", testgraph.Gnp(testgraph.Random(1), 3000, 0.1).Hops(false))
}

func everyMethod(title string, g *graph.Graph[int64]) {
	w := newWorkload(g)
	fmt.Printf("%s: %d nodes, %d edges.\n\n", title, g.Nodes(), g.Edges())
	harness.Heading("Query", "Method", "Tolerance", "Compute", "Peak memory", "Exact", "Proven exact", "Mean error", "Worst error")
	listed, crossed := w.tabulate(false, listEntries), w.tabulate(true, crossEntries)
	fmt.Println()
	harness.Heading("Query", "Tolerance", "`auto` picks", "Planning", "Compute", "Best above", "Ratio")
	for _, stretch := range []float64{1, 2, 7} {
		w.judgePlanner(false, stretch, listed)
	}
	w.judgePlanner(true, 2, crossed)
}

func (e entry) tolerance() algo.Tolerance {
	return algo.Tolerance{Stretch: e.stretch, Additive: e.additive}
}

func (e entry) flags() []string {
	return []string{"--method", e.method, "--stretch", fmt.Sprint(e.stretch), "--additive", fmt.Sprint(e.additive)}
}

// suits leaves out the additive entries on weights: the emulator refuses them,
// and for labels +2 is as good as exact.
func (e entry) suits(g *graph.Graph[int64]) bool {
	return !g.Weighted() || e.additive == 0
}

func queryName(cross bool) string {
	if cross {
		return "√n × √n"
	}
	return "n pairs"
}

// tabulate prints a row for each entry, and returns their compute times.
func (w *workload) tabulate(cross bool, entries []entry) map[entry]float64 {
	var truths map[pairs.Pair]bounds
	seconds := map[entry]float64{}
	for _, e := range entries {
		if !e.suits(w.graph) {
			continue
		}
		outcome, rows := w.run(cross, e.flags()...)
		if truths == nil {
			truths = rows
		}
		seconds[e] = outcome.Seconds.Compute
		shown := algo.Tolerance{Stretch: math.Round(100*e.stretch) / 100, Additive: e.additive}
		harness.Row(append([]string{
			queryName(cross), "`" + e.method + "`", shown.String(), harness.Time(seconds[e]), harness.Size(outcome.PeakMemory),
		}, errorsOf(e, rows, truths)...)...)
	}
	return seconds
}

// errorsOf checks every row against the promise, and sums up the errors.
func errorsOf(e entry, rows, truths map[pairs.Pair]bounds) []string {
	harness.Agree(e.method+", connected pairs", len(rows), len(truths))
	var exact, proven, total, worst float64
	for pair, truth := range truths {
		row, found := rows[pair]
		if !found || row.lower > truth.distance || !algo.Keeps(e.tolerance(), truth.distance, row.distance) {
			log.Panicf("%v gives %+v for %v, which is %d apart", e, row, pair, truth.distance)
		}
		if row.distance == row.lower {
			proven++
		}
		if row.distance == truth.distance {
			exact++
			continue
		}
		excess := float64(row.distance-truth.distance) / float64(truth.distance)
		total, worst = total+excess, max(worst, excess)
	}
	percent := func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }
	count := float64(len(truths))
	return []string{percent(exact / count), percent(proven / count), percent(total / count), percent(worst)}
}

func (w *workload) judgePlanner(cross bool, stretch float64, seconds map[entry]float64) {
	auto, best := entry{"auto", stretch, 0}, entry{}
	for e, took := range seconds {
		if auto.tolerance().Covers(e.tolerance()) && (best.method == "" || took < seconds[best]) {
			best = e
		}
	}
	outcome, _ := w.run(cross, auto.flags()...)
	ratio := harness.Ratio(outcome.Seconds.Compute, seconds[best])
	if outcome.Method == best.method && best.tolerance().IsExact() {
		ratio = "the same run"
	}
	harness.Row(queryName(cross), auto.tolerance().String(), "`"+outcome.Method+"`", harness.Time(outcome.Seconds.Plan),
		harness.Time(outcome.Seconds.Compute), "`"+best.method+"`", ratio)
}
