package report

import (
	"fmt"
	"slices"
)

// fraction is a coordinate or a length, as a fraction of a chart's width or height.
// Charts have no fixed size, so their text stays legible on any screen.
type fraction float64

func (s fraction) String() string { return fmt.Sprintf("%.3f%%", 100*s) }

// bar is a rectangle. Kind is its CSS class, and Title shows under the pointer.
type bar struct {
	X, Y, Width, Height fraction
	Kind, Title         string
}

// column is a bar of the distribution, with its texts above and below.
type column struct {
	bar
	Middle, LabelX fraction
	Share, Label   string
	IsTallest      bool
}

// minBarHeight keeps a bar that is not empty from vanishing beside large ones.
const minBarHeight = 0.006

// Distribution returns a column for each bin of the histogram.
func (r run) Distribution() []column {
	var total, most int64
	for _, b := range r.Histogram {
		total, most = total+b.Count, max(most, b.Count)
	}
	slot := 1 / fraction(max(len(r.Histogram), 6))
	margin := (1 - slot*fraction(len(r.Histogram))) / 2
	columns := make([]column, len(r.Histogram))
	for i, b := range r.Histogram {
		left := margin + fraction(i)*slot
		c := column{
			bar:    bar{X: left + 0.06*slot, Width: 0.88 * slot},
			Middle: left + slot/2, LabelX: left + slot/2, Label: compactNumber(b.From), IsTallest: b.Count == most,
		}
		span := number(b.From)
		switch {
		case !r.Weighted && b.To-b.From == 1:
		case !r.Weighted && r.Histogram[len(r.Histogram)-1].To <= 100:
			span += "–" + number(b.To-1)
			c.Label = span
		default: // a range would not fit, so the bin is marked at its lower edge
			c.LabelX, span = c.X, fmt.Sprintf("From %s to below %s", number(b.From), number(b.To))
		}
		c.Title = fmt.Sprintf("%s: %s", span, count(b.Count))
		if b.Count > 0 {
			c.Height, c.Share = max(fraction(b.Count)/fraction(most), minBarHeight), percent(float64(b.Count), float64(total))
		}
		c.Y = 1 - c.Height
		columns[i] = c
	}
	return columns
}

// gauge is a labelled horizontal bar.
type gauge struct {
	Label, Value, Kind string
	Width              fraction
}

// Promise states the bound that the method keeps.
func (r run) Promise() string {
	if r.Stretch <= 1 && r.Additive == 0 {
		return "every value is exact"
	}
	bound := "true"
	if r.Stretch > 1 {
		bound = fmt.Sprintf("%g × true", r.Stretch)
	}
	if r.Additive > 0 {
		bound += fmt.Sprintf(" + %g", r.Additive)
	}
	if r.ExactWithin > 0 {
		bound += fmt.Sprintf(", and exact up to %g", r.ExactWithin)
	}
	return "true ≤ value ≤ " + bound
}

// Errors returns gauges that compare the errors that the check saw with those that were
// allowed.
func (r run) Errors() []gauge {
	var gauges []gauge
	seen := r.Check
	if r.Stretch > 1 {
		worst := max(seen.MaxStretch, 1)
		scale := max(r.Stretch, worst) - 1
		gauges = append(gauges,
			gauge{"Promised factor", "×" + number(r.Stretch), "promised", fraction((r.Stretch - 1) / scale)},
			gauge{"Worst factor seen", "×" + number(worst), "seen", fraction((worst - 1) / scale)})
	}
	if r.Stretch <= 1 || r.Additive > 0 {
		scale := max(r.Additive, seen.MaxError)
		gauges = append(gauges,
			gauge{"Promised error", "+" + number(r.Additive), "promised", fraction(ratio(r.Additive, scale))},
			gauge{"Worst error seen", "+" + number(seen.MaxError), "seen", fraction(ratio(seen.MaxError, scale))},
			gauge{"Mean error seen", "+" + number(seen.MeanError), "seen", fraction(ratio(max(seen.MeanError, 0), scale))})
	}
	exact, values := float64(seen.Exact), float64(seen.Values)
	return append(gauges, gauge{"Exact, of those checked", percent(exact, values), "exact", fraction(ratio(exact, values))})
}

type phase struct {
	name    string
	seconds float64
}

// phases splits a run's total time into its phases. Time outside them is "other".
func (r run) phases() []phase {
	s := r.Seconds
	other := max(s.Total-s.Read-s.Plan-s.Compute-s.Check-s.Write, 0)
	return []phase{{"read", s.Read}, {"plan", s.Plan}, {"compute", s.Compute}, {"check", s.Check}, {"write", s.Write}, {"other", other}}
}

// Phases returns each phase's part of the run's time.
func (r run) Phases() []gauge {
	var gauges []gauge
	for _, p := range r.phases() {
		gauges = append(gauges, gauge{p.name, duration(p.seconds), p.name, fraction(min(ratio(p.seconds, r.Seconds.Total), 1))})
	}
	return gauges
}

// timeline stacks each run's phases, oldest run first.
type timeline struct {
	Bars []bar
	// Marks lie under the bars, and show how each run ended.
	Marks   []bar
	Longest float64
}

const chartedRuns = 60

// Timeline charts the latest runs.
func (p page) Timeline() timeline {
	runs := slices.Clone(p.Runs[:min(len(p.Runs), chartedRuns)])
	slices.Reverse(runs)
	var chart timeline
	for _, r := range runs {
		chart.Longest = max(chart.Longest, r.Seconds.Total)
	}
	slot := 1 / fraction(max(len(runs), 14))
	for i, r := range runs {
		started := r.Started.UTC().Format("2006-01-02 15:04")
		next := bar{X: (fraction(i) + 0.1) * slot, Y: 1, Width: 0.8 * slot, Kind: string(r.Status), Title: started + ": " + string(r.Status)}
		chart.Marks = append(chart.Marks, next)
		for _, phase := range r.phases() {
			next.Height = fraction(ratio(phase.seconds, chart.Longest))
			next.Y -= next.Height
			next.Kind, next.Title = phase.name, fmt.Sprintf("%s: %s %s", started, phase.name, duration(phase.seconds))
			if next.Height > 0 {
				chart.Bars = append(chart.Bars, next)
			}
		}
	}
	return chart
}
