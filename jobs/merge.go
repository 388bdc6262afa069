package jobs

import (
	"encoding/json"
	"math/big"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/cluster"
)

// mergeReports describes the whole result from the reports of its shards, in order.
func mergeReports[W graph.Length](out *output, shards []cluster.Shard) error {
	var whole algo.Tally[W]
	for _, shard := range shards {
		var report shardReport
		if err := json.Unmarshal(shard.Report, &report); err != nil {
			return err
		}
		out.outcome.merge(&report.Outcome)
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

// merge takes in all of a part but the values that its tally gives.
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
	if part.Nearest != nil && (o.Nearest == nil || below(part.Nearest.Distance, o.Nearest.Distance)) {
		o.Nearest = part.Nearest
	}
	if part.Farthest != nil && (o.Farthest == nil || below(o.Farthest.Distance, part.Farthest.Distance)) {
		o.Farthest = part.Farthest
	}
	if part.Girth != nil && (o.Girth == nil || below(*part.Girth, *o.Girth)) {
		o.Girth = part.Girth
	}
	if o.Check == nil {
		o.Check = part.Check
	} else if part.Check != nil {
		o.Check.merge(part.Check)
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

// below compares exactly, also integers that a float64 cannot tell apart.
func below(a, b json.Number) bool {
	left, _ := new(big.Rat).SetString(a.String())
	right, _ := new(big.Rat).SetString(b.String())
	return left.Cmp(right) < 0
}
