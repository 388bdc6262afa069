package main

import (
	"fmt"
	"os"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// roadLimits asks for trips on New York's roads, a tenth of which have a weight limit.
func roadLimits() {
	const trips, limits = 100_000, 6
	path, found := harness.Public("USA-road-d.NY.gr.gz")
	if !found {
		return
	}
	g, random := harness.Undirected(harness.Load[int64](path, load.Options{})), testgraph.Random(1)
	roads, list := []byte("source,target,length,class\n"), []byte("source,target\n")
	for tail := range int32(g.Nodes()) {
		for i, head := range g.Neighbors(tail) {
			if tail < head {
				roads = fmt.Appendf(roads, "%d,%d,%d,%d\n", tail, head, g.Weights(tail)[i], min(1+random.IntN(10*(limits-1)), limits))
			}
		}
	}
	for range trips {
		list = fmt.Appendf(list, "%d,%d\n", random.IntN(g.Nodes()), random.IntN(g.Nodes()))
	}
	roadsFile, tripsFile := harness.Scratch("roads.csv"), harness.Scratch("trips.csv")
	harness.Check(os.WriteFile(roadsFile, roads, 0o600))
	harness.Check(os.WriteFile(tripsFile, list, 0o600))
	command := func(args ...string) harness.Outcome {
		return harness.Graphdist(append(args, "--from", roadsFile, "--weight", "length", "--pairs", tripsFile, "--to", "none")...)
	}
	one, all := command("pairs"), command("capacity", "--capacity", "class")
	forecasts := map[string]float64{}
	for _, candidate := range command("capacity", "--capacity", "class", "--dry-run").Plan {
		forecasts[candidate.Method] = candidate.ComputeSeconds
	}
	harness.Heading("Method", "Rows", "Whole command", "Planning", "Compute", "Forecast", "Peak memory", "`pairs`, one limit", "Against that", "Forecast of `pareto`")
	harness.Row("`"+all.Method+"`", fmt.Sprint(all.Rows), harness.Time(all.Wall), harness.Time(all.Seconds.Plan), harness.Time(all.Seconds.Compute),
		harness.Time(forecasts[all.Method]), harness.Size(all.PeakMemory), harness.Time(one.Wall), harness.Ratio(all.Wall, one.Wall), harness.Time(forecasts["pareto"]))
}
