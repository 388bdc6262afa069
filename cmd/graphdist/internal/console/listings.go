package console

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/settings"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/jobs"
)

// writePlan prints the methods and layouts that a dry run considered, with their
// estimated costs.
func writePlan(w io.Writer, s *jobs.Summary) error {
	fmt.Fprintf(w, "%s: %s. This is a dry run, and nothing was written.\n", spelling.Printable(s.Name), describeGraph(s))
	writeInputs(w, s)
	writeLine(w, "dropped", describeDropped(s))
	writeNotes(w, s)
	if slices.ContainsFunc(s.Findings, func(f jobs.Finding) bool { return f.Severity == "blocking" }) {
		fmt.Fprintln(w, "A real run would stop, until what is blocking has been mended.")
	}
	fmt.Fprintln(w)
	t := newTable(w)
	t.row("METHOD", "LAYOUT", "PROMISE", "COMPUTE", "WRITE", "MEMORY", "RESULT", "VERDICT")
	for _, c := range s.Plan {
		cells := []string{c.Method, "-", "-", "-", "-", "-", "-", c.Lost}
		if c.Layout != "" {
			cells[1], cells[2], cells[4], cells[6] = c.Layout, promise(c.Stretch, c.Additive), duration(c.WriteSeconds), size(c.Bytes)
		}
		if c.Memory > 0 {
			cells[3], cells[5] = duration(c.ComputeSeconds), size(c.Memory)
		}
		if c.Lost == "" {
			cells[7] = "chosen"
		}
		t.row(cells...)
	}
	if s.Shards != nil {
		fmt.Fprintf(t, "\nThe cluster would get %s.\n", count(int64(s.Shards.Total), "shard"))
	}
	return t.Flush()
}

// WriteMethods lists the catalogue for the given kinds of job.
func WriteMethods(w io.Writer, kinds []config.Kind) error {
	t := newTable(w)
	t.row("JOB", "METHOD", "PROMISE", "GRAPHS", "SOURCE", "PURPOSE")
	for _, kind := range kinds {
		for _, method := range jobs.Methods(kind) {
			t.row(string(kind), method.Name, method.Promise, DescribeKinds(method.Accepts), method.Source, DescribePurpose(method))
		}
	}
	return t.Flush()
}

// DescribePurpose says whether a method is for use, or a reference for its paper.
func DescribePurpose(method algo.Info) string {
	if method.Reference {
		return "reference"
	}
	return "use"
}

// DescribeKinds names the graphs that a method takes.
func DescribeKinds(kinds algo.Kinds) string {
	if kinds == algo.AnyGraph {
		return "any"
	}
	var limits []string
	switch kinds &^ algo.Weighted {
	case algo.Directed:
		limits = append(limits, "directed")
	case algo.Undirected:
		limits = append(limits, "undirected")
	default:
	}
	if kinds&algo.Weighted == 0 {
		limits = append(limits, "hops")
	}
	return strings.Join(limits, " ")
}

// WriteRuns lists runs as a table, as CSV or as JSON. In JSON, each line is a run's
// whole summary.
func WriteRuns(w io.Writer, runs []jobs.Summary, lookup settings.Lookup) error {
	if lookup.Format == "json" {
		for _, summary := range runs {
			if _, err := fmt.Fprintln(w, spelling.Printable(asJSON(summary))); err != nil {
				return err
			}
		}
		return nil
	}
	lookup.Format = cmp.Or(lookup.Format, "table")
	printer := NewRowPrinter(w, lookup)
	err := printer.Columns([]string{"started", "name", "job", "status", "method", "stretch", "additive", "nodes", "edges", "rows", "seconds", "shards", "error"})
	for i := 0; i < len(runs) && err == nil; i++ {
		s := runs[i]
		row := []any{
			s.Started.Local().Format(time.RFC3339), s.Name, s.Job, s.Status, s.Method, nil, nil,
			s.Nodes, s.Edges, nil, math.Round(s.Seconds.Total*1000) / 1000, describeShards(s.Shards), s.Error,
		}
		if s.Method != "" {
			row[5], row[6] = s.Stretch, s.Additive
		}
		if s.Rows != nil {
			row[9] = *s.Rows
		}
		err = printer.Row(row)
	}
	return errors.Join(err, printer.Flush())
}
