package jobs

import (
	"cmp"
	"encoding"
	"encoding/json"
	"math/big"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/cluster"
)

// shardReport is what a shard has learnt about its part of the result.
type shardReport struct {
	Outcome Outcome
	Tally   []byte
	Ranks   ranks
}

// ranks place a shard's nearest and farthest pairs in the whole result. Of
// equals, the summary names the first, whichever shard has it.
type ranks struct{ Nearest, Farthest int64 }

// rankedTally is the tally of a result that names such pairs.
type rankedTally struct {
	encoding.BinaryMarshaler
	ranks ranks
}

func reportOf(out *output) (_ []byte, err error) {
	report := shardReport{Outcome: *out.outcome}
	if ranked, ok := out.tally.(rankedTally); ok {
		report.Ranks = ranked.ranks
	}
	if out.tally != nil {
		if report.Tally, err = out.tally.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	return json.Marshal(report)
}

// mergeReports describes the whole result from the reports of its shards, in order.
func mergeReports[W graph.Length](out *output, shards []cluster.Shard) error {
	var whole algo.Tally[W]
	var held ranks
	for _, shard := range shards {
		var report shardReport
		if err := json.Unmarshal(shard.Report, &report); err != nil {
			return err
		}
		out.outcome.merge(&report.Outcome)
		held.merge(out.outcome, &report)
		if report.Tally == nil {
			continue
		}
		var tally algo.Tally[W]
		if err := tally.UnmarshalBinary(report.Tally); err != nil {
			return err
		}
		whole.Merge(&tally)
	}
	describeValues(out, &whole)
	return nil
}

// merge takes in all of a part but its pairs, and the values that its tally gives.
func (o *Outcome) merge(part *Outcome) {
	o.Rows, o.OnCycle = sum(o.Rows, part.Rows), sum(o.OnCycle, part.OnCycle)
	o.LabelEntries += part.LabelEntries
	if part.HistogramSampled {
		o.Histogram, o.HistogramSampled = part.Histogram, true
	}
	for status, count := range part.Statuses {
		if o.Statuses == nil {
			o.Statuses = map[string]int64{}
		}
		o.Statuses[status] += count
	}
	if part.Girth != nil && (o.Girth == nil || compareNumbers(*part.Girth, *o.Girth) < 0) {
		o.Girth = part.Girth
	}
	if o.Check == nil {
		o.Check = part.Check
	} else if part.Check != nil {
		o.Check.merge(part.Check)
	}
}

// merge takes a report's pairs into the outcome, whose own have these ranks, where they beat those.
func (r *ranks) merge(o *Outcome, report *shardReport) {
	part, theirs := &report.Outcome, report.Ranks
	if part.Nearest == nil {
		return
	}
	if o.Nearest == nil || cmp.Or(compareNumbers(part.Nearest.Distance, o.Nearest.Distance), cmp.Compare(theirs.Nearest, r.Nearest)) < 0 {
		o.Nearest, r.Nearest = part.Nearest, theirs.Nearest
	}
	if o.Farthest == nil || cmp.Or(compareNumbers(o.Farthest.Distance, part.Farthest.Distance), cmp.Compare(theirs.Farthest, r.Farthest)) < 0 {
		o.Farthest, r.Farthest = part.Farthest, theirs.Farthest
	}
}

func (c *Check) merge(part *Check) {
	if values := c.Values + part.Values; values > 0 {
		c.MeanError = (c.MeanError*float64(c.Values) + part.MeanError*float64(part.Values)) / float64(values)
	}
	c.Values, c.Exact = c.Values+part.Values, c.Exact+part.Exact
	c.MaxError, c.MaxStretch = max(c.MaxError, part.MaxError), max(c.MaxStretch, part.MaxStretch)
}

func sum(whole, part *int64) *int64 {
	if whole == nil || part == nil {
		return part
	}
	return new(*whole + *part)
}

// compareNumbers is exact, also for integers that a float64 cannot tell apart.
func compareNumbers(a, b json.Number) int {
	left, _ := new(big.Rat).SetString(a.String())
	right, _ := new(big.Rat).SetString(b.String())
	return left.Cmp(right)
}
