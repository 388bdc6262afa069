package main

import (
	"os"
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// inJobs stops the phases that no store takes part in.
func inJobs() {
	random := testgraph.Random(1)
	gnm := func(name string, nodes int) string { return edgeFile(name, testgraph.Gnm(random, nodes, 4*nodes)) }
	const from = " --to none --weight 3 --from "
	largePath := gnm("large", 1_000_000)
	medium, small := from+gnm("medium", 100_000), from+gnm("small", 5000)
	layered := from + edgeFile("layered", testgraph.Conveyor(random, 100, 2000))
	pairs := "pairs --method bidirectional --pairs " + gnm("pairs", 100_000) + medium

	soon := after(20 * time.Millisecond)
	// The graph is built as soon as its last row is read.
	atEndOfInput := func(r *run) {
		harness.Must(r.stdin.Write(harness.Must(os.ReadFile(largePath))))
		harness.Check(r.stdin.Close())
		time.Sleep(50 * time.Millisecond)
	}
	computing := func(what, command string) moment {
		return moment{title: "computing " + what, command: command + " " + anySize, phase: "computing", arrive: after(2 * underWay)}
	}
	table{}.print(
		moment{title: "waiting for stdin", command: "apsp" + from + "-", phase: "reading", arrive: soon},
		moment{title: "reading a file", command: "apsp" + from + largePath, phase: "reading", arrive: soon},
		moment{title: "building the graph", command: "apsp" + from + "-", phase: "reading", arrive: atEndOfInput, isBrief: true},
		moment{title: "planning", command: "capacity --legs" + medium, phase: "planning", arrive: soon},
		// This job searches for the check's reference values first.
		moment{title: "checking", command: pairs, phase: "computing", arrive: soon, isBrief: true},
		computing("all pairs", "apsp --method bfs --layout packed"+medium+" --weight none"),
		computing("labels", "apsp --method labels --layout labels --max-memory 1TB"+medium+" --weight none"),
		computing("pairs", pairs),
		computing("cycles", "cycles --method search --directed"+medium),
		computing("girth", "girth --method search --directed"+layered),
		computing("capacity", "capacity --method pareto --legs"+small),
	)
}
