package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/jobs"
)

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
