// Planner holds the planner's choices and forecasts to what runs really take, on public
// graphs and on families of generated ones.
package main

import (
	"flag"
	"fmt"
	"log"
	"regexp"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

var (
	graphPattern = flag.String("graphs", "", "take only the graphs whose names match this regular expression")
	sizes        = flag.String("sizes", "4000,32000", "the numbers of nodes in generated graphs")
	seed         = flag.Uint64("seed", 2, "the seed of the generated graphs")
	longest      = flag.Float64("longest", 10, "leave out a case that is forecast at more seconds")
)

func main() {
	var sections []harness.Section
	for _, j := range allJobs {
		sections = append(sections, harness.Section{Name: j.name, Run: func() { compare(j) }})
	}
	harness.Main(sections...)
}

// compare prints a job's totals and the cases that miss. Every case goes to the log.
func compare(j job) {
	var all score
	var missed []verdict
	pattern := regexp.MustCompile(*graphPattern)
	for _, g := range inputs() {
		if !pattern.MatchString(g.name) || j.generatedOnly && g.isPublic {
			continue
		}
		args := j.command(g)
		for _, tolerance := range j.tolerances(g) {
			v := judge(fmt.Sprint(g.name, " ", tolerance), args, tolerance)
			log.Println(j.name, v.cells())
			if all.add(v); !v.skipped && !v.passes() {
				missed = append(missed, v)
			}
		}
	}
	all.print()
	if len(missed) > 0 {
		fmt.Println()
		harness.Heading(verdictColumns...)
	}
	for _, v := range missed {
		harness.Row(v.cells()...)
	}
}
