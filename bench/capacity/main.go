// Command capacity times distances under every limit, on the flight network and on a road map.
package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/bench/internal/harness"
)

func main() {
	flightsFile() // any remark on it must come before the tables
	harness.Main(
		harness.Section{Name: "Against the peers", Run: againstPeers},
		harness.Section{Name: "Threads", Run: threads},
		harness.Section{Name: "Rows by stretch", Run: rowsByStretch},
		harness.Section{Name: "Few limits on a road map", Run: roadLimits},
		harness.Section{Name: "The two methods", Run: twoMethods},
	)
}

// question is one of the two ways to limit flights.
type question struct {
	// column holds the limits.
	column    string
	flags     []string
	bar, lead string
	// The threads are timed on every step-th source.
	step int
}

var questions = []question{
	{"km", []string{"--legs"}, "50×", "Flights, every longest leg", 12},
	{"airlines", []string{"--capacity", "airlines"}, "3×", "Flights, every capacity", 1},
}

func (q question) String() string { return "`" + strings.Join(q.flags, " ") + "`" }

func pareto() capacity.Method[int64] { return capacity.Methods[int64]()[0] }

// outcomes spares a second run of a command, by its arguments.
var outcomes = map[string]harness.Outcome{}

// run computes, checks and discards the result. With nothing to write, the
// planner would always choose exact, so the method is named.
func (q question) run(stretch float64) harness.Outcome {
	args := append([]string{
		"capacity", "--from", flightsFile(), "--directed", "--weight", "km", "--stretch", fmt.Sprint(stretch),
		"--method", "pareto", "--to", "none",
	}, q.flags...)
	key := fmt.Sprint(args)
	if _, known := outcomes[key]; !known {
		outcomes[key] = harness.Graphdist(args...)
	}
	return outcomes[key]
}

func threads() {
	harness.ScalingHeading()
	for _, q := range questions {
		network := q.load().network
		var asked capacity.Query
		for source := 0; source < network.Nodes(); source += q.step {
			asked.Sources = append(asked.Sources, int32(source))
		}
		harness.ScalingRow(fmt.Sprintf("%v, %d sources", q, len(asked.Sources)), 3, func(threads int) {
			discard := func(*capacity.Steps[int64]) error { return nil }
			harness.Check(pareto().Run(context.Background(), network, asked, algo.Options{Threads: threads}, discard))
		})
	}
}

func rowsByStretch() {
	harness.Heading("Limit", "Stretch", "Rows", "Compute", "Peak memory", "Bar")
	for _, q := range questions {
		for _, stretch := range []float64{1, 1.1, 1.5} {
			outcome := q.run(stretch)
			harness.Row(q.String(), fmt.Sprint(stretch), fmt.Sprint(outcome.Rows),
				harness.Time(outcome.Seconds.Compute), harness.Size(outcome.PeakMemory), "1 GB")
		}
	}
}
