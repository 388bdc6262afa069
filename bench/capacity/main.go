// Command capacity times distances under every limit, on the flight network.
package main

import (
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

const flights = "flights.csv.gz"

func main() {
	harness.Main(
		harness.Section{Name: "Against igraph", Run: againstIgraph},
		harness.Section{Name: "Rows by stretch", Run: rowsByStretch},
		harness.Section{Name: "The two methods", Run: twoMethods},
	)
}

// question is one of the two ways to limit flights.
type question struct {
	// column holds the limits.
	column string
	flags  []string
	bar    string
}

var questions = []question{
	{"km", []string{"--legs"}, "50×"},
	{"airlines", []string{"--capacity", "airlines"}, "3×"},
}

func (q question) String() string { return "`" + strings.Join(q.flags, " ") + "`" }

// run computes, checks and discards the result. With nothing to write, the
// planner would always choose exact, so the method is named.
func (q question) run(path string, stretch float64) harness.Outcome {
	return harness.Graphdist(append([]string{
		"capacity", "--from", path, "--directed", "--weight", "km", "--stretch", fmt.Sprint(stretch),
		"--method", "pareto", "--to", "none",
	}, q.flags...)...)
}

func rowsByStretch() {
	path, found := harness.Public(flights)
	if !found {
		return
	}
	harness.Heading("Limit", "Stretch", "Rows", "Compute", "Peak memory", "Bar")
	for _, q := range questions {
		for _, stretch := range []float64{1, 1.01, 1.1, 1.5} {
			outcome := q.run(path, stretch)
			harness.Row(q.String(), fmt.Sprint(stretch), fmt.Sprint(outcome.Rows),
				harness.Time(outcome.Seconds.Compute), harness.Size(outcome.PeakMemory), "1 GB")
		}
	}
}
