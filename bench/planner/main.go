// Planner holds the planner's choices and memory estimates to what the named
// methods really take, on public and generated graphs.
package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

// A choice passes if it is within either of these of the best named method.
const (
	timeFactor  = 2.0
	timeSeconds = 0.2
	// memoryFactor bounds the estimate against the peak, either way.
	memoryFactor = 1.5
)

var tolerances = []string{"", "--additive 2", "--additive 4", "--stretch 2"}

func main() {
	var sections []harness.Section
	for _, job := range []string{"apsp", "pairs", "cycles"} {
		sections = append(sections, harness.Section{Name: job, Run: func() { compare(job) }})
	}
	harness.Main(sections...)
}

func compare(job string) {
	harness.Heading("Graph", "Choice at exact, +2, +4, ×2", "Its time", "A named method that beats it beyond the bar", "Memory estimate / peak")
	var cases, slow, misjudged int
	for _, g := range inputs() {
		t := &trial{args: append([]string{job}, g.flags...), done: map[string]attempt{}}
		if job == "pairs" {
			t.args = append(t.args, "--pairs", randomPairs(t.args[1:]))
		}
		var choices, times, winners, ratios []string
		for _, tolerance := range tolerances {
			v := t.judge(tolerance)
			choices, times = append(choices, v.choice), append(times, harness.Time(v.seconds))
			ratios = append(ratios, fmt.Sprintf("%.2f", v.memoryRatio))
			if cases++; v.winner != "" {
				winners = append(winners, v.winner)
				slow++
			}
			if v.memoryRatio > memoryFactor || v.memoryRatio < 1/memoryFactor {
				misjudged++
			}
		}
		harness.Row(g.name, brief(choices), brief(times), brief(winners), brief(ratios))
	}
	fmt.Printf("\nOf %d cases, %d choices are within 2× or 0.2 s of the best named method, and %d memory estimates within 1.5× of the peak.\n",
		cases, cases-slow, cases-misjudged)
}

// brief writes a list once if its members are all the same.
func brief(cells []string) string {
	if distinct := slices.Compact(slices.Clone(cells)); len(distinct) == 1 {
		return distinct[0]
	}
	return strings.Join(cells, "; ")
}
