package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/jobs"
)

// judge plans a case, runs it as a user would under a tight limit of memory, and gives each other
// method the time in which it would be the clear winner.
func judge(name string, args []string, tolerance string) verdict {
	planned := attempt(args, tolerance, "--dry-run")
	if planned.Error != "" {
		return verdict{name: name, skipped: true, failure: planned.Error}
	}
	choice := planned.Plan[0]
	v := verdict{
		name: name, choice: describe(choice), forecastSeconds: choice.ComputeSeconds + choice.WriteSeconds,
		forecastBytes: choice.Bytes, limit: int64(headroom * float64(choice.Memory)),
	}
	if v.skipped = v.forecastSeconds > *longest; v.skipped {
		return v
	}
	limit := fmt.Sprintf("--max-memory %dkB", v.limit/1000)
	ran := attempt(args, tolerance, limit, fmt.Sprintf("--timeout %gs", factor**longest))
	if v.failure = ran.Error; v.failure != "" {
		return v
	}
	if ran.Method != choice.Method {
		v.choice += ", then " + ran.Method
	}
	seconds := ran.Seconds
	v.whole, v.reading, v.planning, v.working = seconds.Total-seconds.Read, seconds.Read, seconds.Plan, seconds.Compute+seconds.Write
	v.bytes, v.peak = ran.Bytes, ran.PeakMemory
	if v.whole > quickSeconds {
		v.winner = findWinner(args, planned, v.whole/factor)
	}
	return v
}

// findWinner names a method that takes less than so many seconds after reading.
func findWinner(args []string, planned harness.Outcome, toBeat float64) (winner string) {
	for _, other := range planned.Plan[1:] {
		// Labels that lose for their readers' sake are no rival, nor is a result that takes too long just to write.
		if other.Memory == 0 || other.WriteSeconds > 2*toBeat || strings.Contains(other.Lost, "slow at listing") {
			continue
		}
		flags := fmt.Sprintf("--method %s --stretch %g --additive %g --timeout %.3fs", other.Method, other.Stretch, other.Additive, 1.2*planned.Seconds.Read+toBeat+0.02)
		if args[0] == "apsp" {
			flags += " --layout " + other.Layout
		}
		if rival := attempt(args, flags); rival.Error == "" && rival.Seconds.Total-rival.Seconds.Read < toBeat {
			toBeat = rival.Seconds.Total - rival.Seconds.Read
			winner = describe(other) + ": " + harness.Time(toBeat)
		}
	}
	return winner
}

// attempt aims a run at a new SQLite file, the default destination.
func attempt(args []string, flags ...string) harness.Outcome {
	folder := harness.Scratch("store")
	harness.Check(os.RemoveAll(folder))
	harness.Check(os.Mkdir(folder, 0o700))
	return harness.TryGraphdist(slices.Concat(args, []string{"--to", folder + "/results.db", "--max-result-size", "1GB"}, strings.Fields(strings.Join(flags, " ")))...)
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
