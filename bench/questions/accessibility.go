package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

func (r region) customersWithin() []string {
	return r.command("reach", "--targets", r.customers.path, "--within", radius, "--max-distance", radius)
}

func accessibility() {
	const count = 3
	r := roads()
	nearest := r.command("nearest", "--targets", r.depots.path, "--count", strconv.Itoa(count))
	within := r.customersWithin()
	nearestRun, matches := toTable(nearest)
	withinRun, counts := toTable(within)
	// Tied depots may come in any order, so only their distances are compared.
	distances := make([]float64, count*r.Nodes())
	for row, source := range matches["source"] {
		distances[count*int(source)+int(matches["rank"][row])-1] = matches["distance"][row]
	}

	var pandana struct {
		Build, NearestSeconds, WithinSeconds float64
		Nearest, Within                      []float64
	}
	// pandana needs a limit, and the tightest that loses no answer suits it best.
	limit := fmt.Sprintf("%.0f", slices.Max(distances)+1)
	harness.Peer(&pandana, "questions_pandana.py", r.path, r.depots.path, strconv.Itoa(count), limit, r.customers.path, radius)
	agreeClosely("distances to the nearest depots", distances, pandana.Nearest, 0)
	agreeClosely("counts of customers", counts.byNode("within_"+radius), pandana.Within, 0)

	fmt.Printf("%v. pandana first takes %s to build its network and index the places, which is not counted.\n\n", r, harness.Time(pandana.Build))
	harness.Heading("Of every node", "Method", "Plan", "Compute", "Peak memory", "pandana's call", "pandana", "Ratio")
	compare := func(work string, ours, written harness.Outcome, call string, theirs float64) {
		harness.Row(work, "`"+ours.Method+"`", harness.Time(ours.Seconds.Plan), harness.Time(ours.Seconds.Compute), harness.Size(written.PeakMemory),
			call, harness.Time(theirs), harness.Ratio(theirs, ours.Seconds.Compute))
		harness.Lead(work+" of every node, "+r.title, "pandana", theirs/ours.Seconds.Compute)
	}
	compare(fmt.Sprintf("The nearest %d depots", count), quickest(tries, nearest), nearestRun, "`nearest_pois`", pandana.NearestSeconds)
	compare("Customers within "+radius, quickest(2, within), withinRun, "`aggregate`", pandana.WithinSeconds)
}
