// Command labels times the building of hub labels.
package main

import (
	"context"
	"fmt"
	"log"
	"runtime"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/labels"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const (
	gowalla        = "gowalla.txt.gz"
	checkedSources = 4
)

func main() {
	harness.Main(
		harness.Section{Name: "Tolerance", Run: tolerances},
		harness.Section{Name: "Threads", Run: threads},
		harness.Section{Name: "A million nodes", Run: millionNodes},
		harness.Section{Name: "Estimates", Run: estimates},
		harness.Section{Name: "NetworKit", Run: networkit},
	)
}

// social is gowalla, or else a generated graph.
var social = sync.OnceValues(func() (string, *graph.Graph[int64]) {
	if path, found := harness.Public(gowalla); found {
		return "gowalla", harness.Load[int64](path, load.Options{})
	}
	return "power law, generated", testgraph.PowerLaw(testgraph.Random(1), 50_000, 250_000, 2.3).Hops(false)
})

// socialExact serves all the tables that need that build.
var socialExact = sync.OnceValue(func() built {
	_, g := social()
	return build(g, 0, 3)
})

func within(additive float64) algo.Options {
	return algo.Options{Tolerance: &algo.Tolerance{Stretch: 1, Additive: additive}}
}

// built is a checked build. Its mean error is over the connected pairs checked.
type built struct {
	promise                     string
	seconds, entries, meanError float64
	// connected and sum tally the distances from the middle node.
	connected, sum int64
}

func build(g *graph.Graph[int64], additive float64, tries int) built {
	var index *labels.Index[int64]
	seconds := harness.Seconds(tries, func() {
		index = nil
		index = harness.Must(labels.Build(context.Background(), g, within(additive)))
	})
	b := built{promise: index.Promise().String(), seconds: seconds, entries: float64(index.Entries())}
	for target := range int32(g.Nodes()) {
		if distance := index.Distance(middle(g), target); distance < graph.Infinity[int64]() {
			b.connected, b.sum = b.connected+1, b.sum+distance
		}
	}
	random, fill, row := testgraph.Random(1), index.RowFiller(), make([]int64, g.Nodes())
	var pairs, excess int64
	for range checkedSources {
		source := random.Int32N(int32(g.Nodes()))
		fill(source, 0, row)
		for target, truth := range reference.Distances(g, source) {
			if !algo.Keeps(index.Promise(), truth, row[target]) {
				log.Panicf("%d to %d is %d, but the labels give %d", source, target, truth, row[target])
			}
			if truth < graph.Infinity[int64]() {
				pairs, excess = pairs+1, excess+row[target]-truth
			}
		}
	}
	b.meanError = float64(excess) / float64(pairs)
	return b
}

func middle(g *graph.Graph[int64]) int32 { return int32(g.Nodes() / 2) }

func perNode(entries float64, g *graph.Graph[int64]) string {
	return harness.Number(entries / float64(g.Nodes()))
}

func tolerances() {
	name, g := social()
	harness.Heading("Graph", "Promise", "Build", "Entries a node", "Mean error", "Faster than exact", "Smaller than exact", "Bar")
	exact := socialExact()
	row := func(b built, bar string) {
		harness.Row(name, b.promise, harness.Time(b.seconds), perNode(b.entries, g), harness.Number(b.meanError),
			harness.Ratio(exact.seconds, b.seconds), harness.Ratio(exact.entries, b.entries), bar)
	}
	row(exact, "")
	row(build(g, 2, 3), "10× faster, 4× smaller")
	row(build(g, 4, 3), "")
}

func threads() {
	harness.ScalingHeading()
	name, g := social()
	for _, run := range []struct {
		promise  string
		additive float64
		tries    int
	}{{"exact", 0, 1}, {"+2", 2, 3}} {
		harness.ScalingRow(name+", "+run.promise, run.tries, func(threads int) {
			opts := within(run.additive)
			opts.Threads = threads
			harness.Must(labels.Build(context.Background(), g, opts))
		})
	}
}

func millionNodes() {
	harness.Heading("Exponent", "Promise", "Build", "Entries a node", "Mean error", "Peak memory of the command", "Bar")
	for _, exponent := range []float64{2.5, 3} {
		g := testgraph.PowerLaw(testgraph.Random(1), 1_000_000, 8_000_000, exponent).Hops(false)
		edges := harness.Scratch("power-law.txt")
		harness.WriteEdges(edges, g)
		for _, run := range []struct {
			additive float64
			bar      string
		}{{6, "1 GB"}, {4, "2 GB"}} {
			b := build(g, run.additive, 1)
			command := labelCommand(edges, run.additive)
			harness.Row(fmt.Sprint(exponent), b.promise, harness.Time(b.seconds), perNode(b.entries, g),
				harness.Number(b.meanError), harness.Size(command.PeakMemory), run.bar)
		}
	}
}

func labelCommand(edges string, additive float64) harness.Outcome {
	return harness.Graphdist("apsp", "--from", edges, "--method", "labels", "--layout", "labels",
		"--additive", fmt.Sprint(additive), "--to", "none")
}

func estimates() {
	harness.Heading("Graph", "Promise", "Probe", "Build", "Predicted", "Entries a node", "Predicted")
	for _, run := range []struct {
		name     string
		additive float64
	}{
		{"facebook_combined.txt.gz", 0}, {"email-Enron.txt.gz", 0}, {"email-Enron.txt.gz", 2}, {gowalla, 0}, {gowalla, 2},
		{"paradise.txt.gz", 0}, {"rome99.gr.gz", 0}, {"USA-road-d.NY.gr.gz", 0},
	} {
		path, found := harness.Public(run.name)
		if !found {
			continue
		}
		g := harness.Load[int64](path, load.Options{})
		var cost algo.Cost
		var entries int64
		probe := harness.Seconds(1, func() {
			var err error
			cost, entries, err = labels.Estimate(context.Background(), g, within(run.additive))
			harness.Check(err)
		})
		var b built
		if run.name == gowalla && run.additive == 0 {
			b = socialExact()
		} else {
			b = build(g, run.additive, 1)
		}
		harness.Row(run.name, b.promise, harness.Time(probe), harness.Time(b.seconds),
			harness.Time(cost.Seconds(runtime.GOMAXPROCS(0))), perNode(b.entries, g), perNode(float64(entries), g))
	}
}

func networkit() {
	name, g := social()
	ours, edges := socialExact(), harness.Scratch("social.txt")
	harness.WriteEdges(edges, g)
	var theirs struct {
		Seconds        float64
		Connected, Sum int64
	}
	harness.Peer(&theirs, "labels_networkit.py", edges, fmt.Sprint(middle(g)))
	harness.Agree("connected nodes", ours.connected, theirs.Connected)
	harness.Agree("sum of distances", ours.sum, theirs.Sum)
	harness.Heading("Exact labels of", "graphdist", "NetworKit", "Ratio", "Bar")
	harness.Row(name, harness.Time(ours.seconds), harness.Time(theirs.Seconds), harness.Ratio(theirs.Seconds, ours.seconds), "15×")
	harness.Lead("Hub labels, "+name, "NetworKit", theirs.Seconds/ours.seconds)
}
