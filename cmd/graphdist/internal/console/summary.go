package console

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/jobs"
)

const histogramWidth = 30

// writeSummary describes a run that succeeded, and ends with a query to paste.
func writeSummary(w io.Writer, s *jobs.Summary) {
	if s.Status == jobs.StatusUnchanged {
		fmt.Fprintf(w, "%s: unchanged; the graph and the settings are those of the result published at %s (--force computes it again)\n",
			spelling.Printable(s.Name), s.Published.Format(time.DateTime))
		writeInputs(w, s)
		writeNotes(w, s)
		return
	}
	fmt.Fprintf(w, "%s: done in %s (read %s, compute %s, write %s)\n", spelling.Printable(s.Name),
		duration(s.Seconds.Total), duration(s.Seconds.Read), duration(s.Seconds.Compute), duration(s.Seconds.Write))
	line := func(label, text string) { writeLine(w, label, text) }
	writeInputs(w, s)
	line("graph", describeGraph(s))
	line("dropped", describeDropped(s))
	line("method", s.Method+", "+algo.Tolerance{Stretch: s.Stretch, Additive: s.Additive, ExactWithin: s.ExactWithin}.String())
	line("shards", describeShards(s.Shards))
	line("result", describeResult(s))
	line("lookups", strings.Join(s.Lookups, ", "))
	line("changed", describeChanged(s.Changed))
	line(statusLabel(s), describeStatuses(s.Statuses))
	line("nearest", describePair(s.Nearest))
	line("farthest", describePair(s.Farthest))
	line("cycles", describeCycles(s))
	writeRings(w, s.Rings)
	if s.Diameter != nil {
		line("extent", fmt.Sprintf("diameter %s, radius %s, mean distance %s", roundNumber(*s.Diameter), roundNumber(*s.Radius), roundNumber(*s.MeanDistance)))
	}
	line("check", describeCheck(s.Check))
	if isCheckSlow(s) {
		line("note", fmt.Sprintf("The check took %s, most of the run. To compare fewer values, give a lower --check.", duration(s.Seconds.Check)))
	}
	if s.MissingNodes > 0 {
		line("missing", describeMissing(s))
	}
	writeNotes(w, s)
	writeHistogram(w, s)
	if s.Query != "" {
		fmt.Fprintf(w, "\n%s\n", strings.Join(printableLines(s.Query), "\n"))
	}
}

func promise(stretch, additive float64) string {
	return algo.Tolerance{Stretch: stretch, Additive: additive}.String()
}

func describeGraph(s *jobs.Summary) string {
	direction, lengths := "undirected", "hops"
	if s.Directed {
		direction = "directed"
	}
	if s.Weighted {
		lengths = "weighted"
	}
	nodes := count(s.Nodes, "node")
	if s.ViaNodes > 0 {
		nodes += " and " + count(s.ViaNodes, "via node")
	}
	if s.NoThroughNodes > 0 {
		nodes += " (" + count(s.NoThroughNodes, "no-through node") + ")"
	}
	return strings.Join([]string{nodes, count(s.Edges, "edge"), direction, lengths}, ", ")
}

func describeMissing(s *jobs.Summary) string {
	text := count(s.MissingNodes, "node") + " matched nothing in the destination"
	if s.MissingRows > 0 {
		text += ", which leaves out " + count(s.MissingRows, "row")
	}
	return text
}

func describeDropped(s *jobs.Summary) string {
	var parts []string
	for _, dropped := range []struct {
		n    int64
		noun string
	}{{s.SelfLoops, "self-loop"}, {s.ParallelEdges, "parallel edge"}, {s.SkippedRows, "bad row"}, {s.UnknownNodes, "unknown node"}} {
		if dropped.n > 0 {
			parts = append(parts, count(dropped.n, dropped.noun))
		}
	}
	return strings.Join(parts, ", ")
}

func describeResult(s *jobs.Summary) string {
	var parts []string
	if s.Where != "" {
		parts = append(parts, s.Where)
	}
	if s.Rows != nil {
		parts = append(parts, count(*s.Rows, "row"))
	}
	if config.Kind(s.Job).Takes("layout") {
		parts = append(parts, "layout "+s.Layout)
	}
	if s.LabelEntries > 0 {
		parts = append(parts, fmt.Sprintf("%.1f entries a node", float64(s.LabelEntries)/float64(s.Nodes)))
	}
	if s.Bytes > 0 {
		parts = append(parts, size(s.Bytes))
	}
	if s.Max != nil && s.Girth == nil {
		parts = append(parts, "longest "+roundNumber(*s.Max))
	}
	return strings.Join(parts, ", ")
}

func describeChanged(changed *int64) string {
	switch {
	case changed == nil:
		return ""
	case *changed == 1:
		return "1 node or relationship"
	}
	return humanize.Comma(*changed) + " nodes or relationships"
}

// roundNumber rounds a fraction to ten significant digits, which hides the rounding
// error of a float64 sum.
func roundNumber(number json.Number) string {
	if value, err := number.Float64(); err == nil && strings.Contains(number.String(), ".") {
		return strconv.FormatFloat(value, 'g', 10, 64)
	}
	return number.String()
}

// statusLabel says what the statuses count.
func statusLabel(s *jobs.Summary) string {
	if config.Kind(s.Job).Takes("pairs") {
		return "pairs"
	}
	return "sources"
}

func describeStatuses(statuses map[string]int64) string {
	var parts []string
	for _, status := range []string{"ok", "unreachable", "too_far", "unknown_node", "no_target"} {
		if statuses[status] > 0 {
			parts = append(parts, humanize.Comma(statuses[status])+" "+status)
		}
	}
	return strings.Join(parts, ", ")
}

func describePair(pair *jobs.Pair) string {
	if pair == nil {
		return ""
	}
	return fmt.Sprintf("%s to %s: %s", pair.Source, pair.Target, roundNumber(pair.Distance))
}

func describeCycles(s *jobs.Summary) string {
	switch {
	case !config.Kind(s.Job).Takes("min-edges"):
		return ""
	case s.Girth == nil:
		return "none found"
	case s.OnCycle == nil:
		return "girth " + roundNumber(*s.Girth)
	}
	return fmt.Sprintf("%s on a cycle, girth %s, longest shortest cycle %s", count(*s.OnCycle, "node"), roundNumber(*s.Girth), roundNumber(*s.Max))
}

// writeRings counts the rings that are new and gone, and lists the first few new ones.
func writeRings(w io.Writer, rings *jobs.RingChanges) {
	const mostListed, mostNodes = 10, 12
	if rings == nil {
		return
	}
	writeLine(w, "rings", humanize.Comma(rings.New)+" new, "+humanize.Comma(rings.Gone)+" gone")
	for _, ring := range rings.NewRings[:min(len(rings.NewRings), mostListed)] {
		nodes := ring.Nodes
		if len(nodes) > mostNodes {
			nodes = append(nodes[:mostNodes:mostNodes], "…")
		}
		writeLine(w, "new", fmt.Sprintf("%s, length %s: %s", ring.Ring, roundNumber(ring.Length), strings.Join(nodes, " → ")))
	}
	if rings.New > mostListed {
		writeLine(w, "new", "and "+humanize.Comma(rings.New-mostListed)+" more, which have the latest first_seen")
	}
}

func describeShards(shards *jobs.Shards) string {
	if shards == nil {
		return ""
	}
	var workers []string
	for _, worker := range slices.Sorted(maps.Keys(shards.By)) {
		workers = append(workers, fmt.Sprintf("%d by %s", shards.By[worker], worker))
	}
	text := fmt.Sprintf("%d of %d", shards.Done, shards.Total)
	if shards.Resumed > 0 {
		text += fmt.Sprintf(" (%d from an earlier run)", shards.Resumed)
	}
	return strings.TrimSuffix(text+": "+strings.Join(workers, ", "), ": ")
}

// isCheckSlow reports whether the default number of values, and not the share of the time,
// has set the length of a check that is long enough to matter.
func isCheckSlow(s *jobs.Summary) bool {
	const noticeable, byDefault = 5, 1000
	return s.Check != nil && s.Check.Asked == byDefault && s.Check.Values < 2*byDefault && s.Seconds.Check > max(noticeable, s.Seconds.Total/2)
}

func describeCheck(check *jobs.Check) string {
	if check == nil || check.Values == 0 {
		return ""
	}
	compared := humanize.Comma(check.Stored) + " of " + count(check.Total, "value")
	if check.Total == 0 { // an earlier release did not record it
		compared = count(check.Values, "sampled value")
	}
	if check.Extra > 0 {
		compared += " and " + count(check.Extra, "extra pair")
	}
	if check.Searches > 1 {
		compared += ", by " + humanize.Comma(check.Searches) + " plain searches"
	}
	if check.Exact == check.Values {
		return compared + ": all exact"
	}
	return fmt.Sprintf("%s: all within the promise, %.1f%% exact, worst +%.6g and ×%.4g",
		compared, 100*float64(check.Exact)/float64(check.Values), check.MaxError, check.MaxStretch)
}

func writeHistogram(w io.Writer, s *jobs.Summary) {
	if len(s.Histogram) == 0 {
		return
	}
	fmt.Fprintln(w)
	if s.HistogramSampled {
		fmt.Fprintln(w, "  in the sample:")
	}
	whole := !s.Weighted || s.Max != nil && !strings.Contains(s.Max.String()+s.Sum.String(), ".")
	labels := make([]string, len(s.Histogram))
	var tallest int64
	var labelWidth int
	for i, bin := range s.Histogram {
		labels[i] = binLabel(bin, whole)
		tallest, labelWidth = max(tallest, bin.Count), max(labelWidth, len(labels[i]))
	}
	for i, bin := range s.Histogram {
		bar := strings.Repeat("#", int((float64(bin.Count)*histogramWidth+float64(tallest-1))/float64(tallest)))
		fmt.Fprintf(w, "  %*s  %-*s %s\n", labelWidth, labels[i], histogramWidth, bar, humanize.Comma(bin.Count))
	}
}

func binLabel(bin jobs.Bin, whole bool) string {
	switch {
	case !whole || bin.To-bin.From < 1:
		return fmt.Sprintf("%.6g to <%.6g", bin.From, bin.To)
	case bin.To-bin.From == 1:
		return fmt.Sprintf("%.0f", bin.From)
	}
	return fmt.Sprintf("%.0f to %.0f", bin.From, bin.To-1)
}
