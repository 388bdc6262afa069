package main

import (
	"fmt"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

const (
	// factor bounds a run against the best named method, and against its forecast either way.
	factor = 3.0
	// A run of at most quickSeconds needs no comparison with other methods.
	quickSeconds = 1.0
	// Differences from a forecast below these are noise.
	noiseSeconds, noiseBytes = 0.1, 100e3
	// Planning may take planShare of the rest of the run, or as long as reading did planReads times.
	planShare, planReads = 0.1, 3
	// The limit of memory is headroom times the forecast, and the peak may pass it by overshoot.
	headroom, overshoot = 1.25, 1.1
)

// verdict is what one case showed.
type verdict struct {
	name, choice string
	// skipped is set if the case was refused, or forecast to be too long to run.
	skipped bool
	// failure is the error of a run that did not end, and winner a method that beat it.
	failure, winner string
	// whole is the time of the command less reading, and working that of computing and writing.
	whole, reading, planning, working, forecastSeconds float64
	bytes, forecastBytes, peak, limit                  int64
}

func isClose(a, b, noise float64) bool {
	return max(a, b) <= factor*min(a, b) || max(a, b)-min(a, b) <= noise
}

// criteria names the tests of a case, in the order of [verdict.results].
var criteria = [...]string{"Within 3× of the best named method", "Time within 3× of the forecast", "Size within 3×", "Memory within the limit", "Planning is short"}

func (v verdict) results() [len(criteria)]bool {
	if v.failure != "" {
		return [len(criteria)]bool{}
	}
	return [...]bool{
		v.winner == "",
		isClose(v.working, v.forecastSeconds, noiseSeconds),
		isClose(float64(v.bytes), float64(v.forecastBytes), noiseBytes),
		float64(v.peak) <= overshoot*float64(v.limit),
		v.planning <= max(planShare*(v.whole-v.planning), planReads*v.reading, noiseSeconds),
	}
}

func (v verdict) passes() bool { return v.results() == [...]bool{true, true, true, true, true} }

var verdictColumns = []string{"Case", "Choice", "Time", "Forecast", "Planning", "Size / forecast", "Peak / limit", "Beaten by, or error"}

func (v verdict) cells() []string {
	cells := []string{v.name, v.choice, "", harness.Time(v.forecastSeconds), "", "", "", v.winner + v.failure}
	if v.skipped || v.failure != "" {
		return cells
	}
	cells[2], cells[4] = harness.Time(v.working), harness.Time(v.planning)
	cells[5], cells[6] = harness.Number(float64(v.bytes)/float64(max(v.forecastBytes, 1))), harness.Number(float64(v.peak)/float64(v.limit))
	for i, column := range [...]int{1, 2, 5, 6, 4} {
		if !v.results()[i] {
			cells[column] = "**" + cells[column] + "**"
		}
	}
	return cells
}

// score counts the cases that pass each test.
type score struct {
	cases, skipped int
	passed         [len(criteria)]int
}

func (s *score) add(v verdict) {
	if v.skipped {
		s.skipped++
		return
	}
	s.cases++
	for i, passes := range v.results() {
		if passes {
			s.passed[i]++
		}
	}
}

func (s *score) print() {
	harness.Heading(append([]string{"Cases run", "Refused or too long"}, criteria[:]...)...)
	cells := []string{fmt.Sprint(s.cases), fmt.Sprint(s.skipped)}
	for _, count := range s.passed {
		cells = append(cells, fmt.Sprint(count))
	}
	harness.Row(cells...)
}
