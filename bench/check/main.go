// Command check measures how many values each kind of job compares, and at what share of its run.
package main

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

var graphPattern = flag.String("graphs", "^(random|power-law|grid, weights|citations|conveyor|small-world, weights)$",
	"take only the families whose names match this regular expression")

// job is a command on graphs of a given size. A flag that takes a list is followed by
// its number of rows.
type job struct {
	name    string
	nodes   int
	command string
}

var allJobs = []job{
	{"apsp, packed", 10_000, "apsp --layout packed"},
	{"apsp, labels", 10_000, "apsp --layout labels"},
	{"apsp, rows within a distance", 100_000, "apsp --layout rows --max-distance 2"},
	{"apsp between lists", 100_000, "apsp --sources 200 --targets 5000"},
	{"pairs", 100_000, "pairs --pairs 20000"},
	{"nearest", 200_000, "nearest --count 3 --targets 100"},
	{"reach", 20_000, "reach"},
	{"capacity", 50_000, "capacity --capacity capacity --pairs 2000"},
	{"cycles", 100_000, "cycles"},
	{"girth", 200_000, "girth"},
}

func main() {
	var sections []harness.Section
	for _, j := range allJobs {
		sections = append(sections, harness.Section{Name: j.name, Run: j.measure})
	}
	harness.Main(sections...)
}

func (j job) measure() {
	fmt.Printf("`%s`, on %s nodes.\n\n", j.command, humanize.Comma(int64(j.nodes)))
	harness.Heading("Graph", "Method", "Stored values compared", "Of", "Extra pairs", "Searches", "Run", "Check", "Share")
	pattern := regexp.MustCompile(*graphPattern)
	for _, family := range testgraph.Families() {
		for _, weights := range []string{"", ", weights"} {
			if !pattern.MatchString(family.Name + weights) {
				continue
			}
			got := harness.Graphdist(j.arguments(family, weights != "")...)
			check, seconds := got.Check, got.Seconds
			harness.Row(family.Name+weights, "`"+got.Method+"`", humanize.Comma(check.Stored), humanize.Comma(check.Total), humanize.Comma(check.Extra),
				humanize.Comma(check.Searches), harness.Time(seconds.Total), harness.Time(seconds.Check), fmt.Sprintf("%.0f%%", 100*seconds.Check/seconds.Total))
		}
	}
}

func (j job) arguments(family testgraph.Family, weighted bool) []string {
	random := testgraph.Random(3)
	sketch := family.Sketch(random, j.nodes)
	write := func(name, header string, rows int, row func(i int) string) string {
		text := []byte(header + "\n")
		for i := range rows {
			text = fmt.Appendln(text, row(i))
		}
		harness.Check(os.WriteFile(harness.Scratch(name), text, 0o600))
		return harness.Scratch(name)
	}
	node := func(int) string { return fmt.Sprint(sketch.Tails[random.IntN(len(sketch.Tails))]) }
	args := strings.Fields(j.command)
	for i, arg := range args {
		var number int
		if _, err := fmt.Sscan(arg, &number); err != nil {
			continue
		}
		switch list := args[i-1]; {
		case list == "--pairs":
			args[i] = write("pairs.csv", "source,target", number, func(i int) string { return node(i) + "," + node(i) })
		case list == "--sources" || list == "--targets":
			args[i] = write(list[2:]+".csv", "node", number, node)
		case list == "--max-distance" && weighted:
			args[i] = fmt.Sprint(50 * number)
		}
	}
	edges := write("edges.csv", "source,target,w,capacity", len(sketch.Tails), func(i int) string {
		return fmt.Sprintf("%d,%d,%d,%d", sketch.Tails[i], sketch.Heads[i], 1+random.IntN(100), 1+random.IntN(6))
	})
	weight := "none"
	if weighted {
		weight = "w"
	}
	return slices.Concat(args, []string{"--from", edges, "--weight", weight, fmt.Sprint("--directed=", family.Directed), "--to", "none"})
}
