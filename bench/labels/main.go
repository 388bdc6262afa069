// Command labels times the building of hub labels.
package main

import (
	"context"
	"fmt"
	"log"
	"runtime"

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
		harness.Section{Name: "Tolerance on gowalla", Run: tolerances},
		harness.Section{Name: "A million nodes", Run: millionNodes},
		harness.Section{Name: "Estimates", Run: estimates},
		harness.Section{Name: "NetworKit", Run: networkit},
	)
}

func within(additive float64) algo.Options {
	return algo.Options{Tolerance: &algo.Tolerance{Stretch: 1, Additive: additive}}
}

// built is a checked build. Its mean error is over the connected pairs checked.
type built struct {
	index              *labels.Index[int64]
	seconds, meanError float64
}

func build(g *graph.Graph[int64], additive float64, tries int) built {
	var b built
	b.seconds = harness.Seconds(tries, func() {
		b.index = nil
		b.index = harness.Must(labels.Build(context.Background(), g, within(additive)))
	})
	random, fill, row := testgraph.Random(1), b.index.RowFiller(), make([]int64, g.Nodes())
	var pairs, excess int64
	for range checkedSources {
		source := random.Int32N(int32(g.Nodes()))
		fill(source, 0, row)
		for target, truth := range reference.Distances(g, source) {
			if !algo.Keeps(b.index.Promise(), truth, row[target]) {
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

func (b built) entries() float64 { return float64(b.index.Entries()) }

func perNode(entries float64, g *graph.Graph[int64]) string {
	return harness.Number(entries / float64(g.Nodes()))
}

func tolerances() {
	path, found := harness.Public(gowalla)
	if !found {
		return
	}
	g := harness.Load[int64](path, load.Options{})
	harness.Heading("Promise", "Build", "Entries a node", "Mean error", "Faster than exact", "Smaller than exact", "Bar")
	var exactSeconds, exactEntries float64
	for _, additive := range []float64{0, 2, 4} {
		b, bar := build(g, additive, 3), ""
		switch additive {
		case 0:
			exactSeconds, exactEntries = b.seconds, b.entries()
		case 2:
			bar = "10× faster, 4× smaller"
		}
		harness.Row(b.index.Promise().String(), harness.Time(b.seconds), perNode(b.entries(), g), harness.Number(b.meanError),
			harness.Ratio(exactSeconds, b.seconds), harness.Ratio(exactEntries, b.entries()), bar)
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
			harness.Row(fmt.Sprint(exponent), b.index.Promise().String(), harness.Time(b.seconds), perNode(b.entries(), g),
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
		b := build(g, run.additive, 1)
		harness.Row(run.name, b.index.Promise().String(), harness.Time(probe), harness.Time(b.seconds),
			harness.Time(cost.Seconds(runtime.GOMAXPROCS(0))), perNode(b.entries(), g), perNode(float64(entries), g))
	}
}

func networkit() {
	path, found := harness.Public(gowalla)
	if !found {
		return
	}
	g, edges := harness.Load[int64](path, load.Options{}), harness.Scratch("gowalla.txt")
	harness.WriteEdges(edges, g)
	ours, source := build(g, 0, 3), int32(g.Nodes()/2)
	var theirs struct {
		Seconds        float64
		Connected, Sum int64
	}
	harness.Peer(&theirs, "labels_networkit.py", edges, fmt.Sprint(source))
	var connected, sum int64
	for target := range int32(g.Nodes()) {
		if distance := ours.index.Distance(source, target); distance < graph.Infinity[int64]() {
			connected, sum = connected+1, sum+distance
		}
	}
	harness.Agree("connected nodes", connected, theirs.Connected)
	harness.Agree("sum of distances", sum, theirs.Sum)
	harness.Heading("Work", "graphdist", "NetworKit", "Ratio", "Bar")
	harness.Row("gowalla, exact labels", harness.Time(ours.seconds), harness.Time(theirs.Seconds),
		harness.Ratio(theirs.Seconds, ours.seconds), "15×")
}
