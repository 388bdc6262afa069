// Planner holds the planner's choices and memory estimates to what the named
// methods really take, on every public graph.
package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/jobs"
)

// A choice passes if it is within either of these of the best named method.
const (
	timeFactor  = 2.0
	timeSeconds = 0.2
	// memoryFactor bounds the estimate against the peak, either way.
	memoryFactor = 1.5
)

var graphs = []struct{ file, flags string }{
	{"karate.mtx", ""},
	{"Ragusa16.mtx", ""},
	{"foodweb-baydry.konect", ""},
	{"transport-relationships.csv", "--weight cost"},
	{"London_tube_lines.csv", "--source 2 --target 3"},
	{"routes.dat.gz", "--source 3 --target 5 --directed"},
	{"flights.csv.gz", "--weight km --directed"},
	{"rome99.gr.gz", ""},
	{"facebook_combined.txt.gz", ""},
	{"ca-GrQc.txt.gz", ""},
	{"soc-sign-bitcoinotc.csv.gz", "--directed"},
	{"wiki-Vote.txt.gz", "--directed"},
	{"email-Enron.txt.gz", ""},
	{"p2p-Gnutella31.txt.gz", "--directed"},
	{"gowalla.txt.gz", ""},
	{"USA-road-d.NY.gr.gz", ""},
	{"paradise.txt.gz", ""},
}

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
	for _, g := range graphs {
		path, found := harness.Public(g.file)
		if !found {
			continue
		}
		t := &trial{args: append([]string{job, "--from", path}, strings.Fields(g.flags)...), done: map[string]attempt{}}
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
		harness.Row(strings.TrimSuffix(g.file, ".gz"), brief(choices), brief(times), brief(winners), brief(ratios))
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

// trial runs one job on one graph, each method and promise at most once.
type trial struct {
	args []string
	done map[string]attempt
}

// attempt is a named method's run. If it was cut off, seconds is how long it had.
type attempt struct {
	seconds float64
	peak    int64
	cutOff  bool
}

type verdict struct {
	choice, winner       string
	seconds, memoryRatio float64
}

func (t *trial) judge(tolerance string) verdict {
	planned := harness.Graphdist(t.command("--dry-run " + tolerance)...)
	choice := planned.Plan[0]
	chosen := t.run(choice, 0, 0)
	v := verdict{choice: describe(choice), seconds: chosen.seconds, memoryRatio: float64(choice.Memory) / float64(chosen.peak)}
	toBeat := min(chosen.seconds/timeFactor, chosen.seconds-timeSeconds)
	for _, other := range planned.Plan[1:] {
		// A result that takes several times too long just to write is not tried.
		if toBeat <= 0 || other.Layout == "" || other.Memory == 0 || other.WriteSeconds > 5*toBeat {
			continue
		}
		if rival := t.run(other, planned.Seconds.Read, toBeat); !rival.cutOff && rival.seconds < toBeat {
			v.winner, toBeat = describe(other)+": "+harness.Time(rival.seconds), rival.seconds
		}
	}
	return v
}

// run gives a method up to limit seconds after reading, or all it needs if limit is 0.
func (t *trial) run(c jobs.Candidate, reading, limit float64) attempt {
	name := describe(c)
	if earlier, tried := t.done[name]; tried && (!earlier.cutOff || limit > 0 && earlier.seconds >= limit) {
		return earlier
	}
	flags := fmt.Sprintf("--method %s --stretch %g --additive %g", c.Method, c.Stretch, c.Additive)
	if t.args[0] == "apsp" {
		flags += " --layout " + c.Layout
	}
	if limit == 0 {
		t.done[name] = finished(harness.Graphdist(t.command(flags)...))
		return t.done[name]
	}
	t.done[name] = attempt{seconds: limit, cutOff: true}
	if outcome := harness.TryGraphdist(t.command(fmt.Sprintf("%s --timeout %.3fs", flags, 1.2*reading+limit+0.1))...); outcome.Error == "" {
		t.done[name] = finished(outcome)
	}
	return t.done[name]
}

func finished(outcome harness.Outcome) attempt {
	return attempt{seconds: outcome.Seconds.Total - outcome.Seconds.Read, peak: outcome.PeakMemory}
}

// command aims each run at a new SQLite file, the default destination.
func (t *trial) command(flags string) []string {
	folder := harness.Scratch("store")
	harness.Check(os.RemoveAll(folder))
	harness.Check(os.Mkdir(folder, 0o700))
	return slices.Concat(t.args, []string{"--to", folder + "/results.db"}, strings.Fields(flags))
}

func describe(c jobs.Candidate) string {
	words := []string{c.Method}
	if c.Layout != "rows" && c.Layout != c.Method {
		words = append(words, c.Layout)
	}
	if c.Stretch > 1 {
		words = append(words, fmt.Sprintf("×%g", c.Stretch))
	}
	if c.Additive > 0 {
		words = append(words, fmt.Sprintf("+%g", c.Additive))
	}
	return strings.Join(words, " ")
}
