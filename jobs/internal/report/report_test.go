package report_test

import (
	"encoding/json"
	"errors"
	"html"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs"
	"github.com/graphdist/graphdist/jobs/internal/kinds"
	"github.com/graphdist/graphdist/jobs/internal/report"
)

var tonight = time.Date(2026, 3, 14, 2, 30, 0, 0, time.UTC)

// published returns the summary of an all-pairs run that kept +2.
func published() jobs.Summary {
	return jobs.Summary{
		Job: "apsp", Status: jobs.StatusOK, Published: tonight, Nodes: 36_692, Edges: 183_831,
		Outcome: jobs.Outcome{
			Method: "dhz-sparse", Layout: "packed", Stretch: 1, Additive: 2,
			Rows: new(int64(1_135_432_158)), Max: new(json.Number("4")), Bytes: 1_170_000_000,
			Histogram: []jobs.Bin{{From: 1, To: 2, Count: 100}, {From: 2, To: 3, Count: 400}, {From: 3, To: 4}, {From: 4, To: 5, Count: 200}},
			Check:     &jobs.Check{Values: 2000, Exact: 1500, MeanError: 0.25, MaxError: 1, MaxStretch: 1.5},
			Where:     "graphdist.hops", Query: "SELECT * FROM graphdist.hops WHERE source = 1 AND target = 2;",
		},
		Seconds: jobs.Seconds{Read: 1, Plan: 0.5, Compute: 5, Check: 0.5, Write: 2, Total: 10},
	}
}

// render writes the page for runs on consecutive nights, newest first.
func render(t *testing.T, name string, summaries ...jobs.Summary) string {
	t.Helper()
	var runs []storage.Run
	for i, summary := range summaries {
		encoded, err := json.Marshal(summary)
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, storage.Run{
			Name: name, Job: summary.Job, Status: storage.Status(summary.Status),
			Started: tonight.AddDate(0, 0, -i), Error: summary.Error, Summary: encoded,
		})
	}
	var page strings.Builder
	if err := report.Write(&page, name, runs, kinds.Quantity); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestPageDescribesEveryKindOfRun(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*jobs.Summary)
		want   []string
	}{
		"additive": {func(*jobs.Summary) {}, []string{"true ≤ value ≤ true + 2", "1,135,432,158", "1.2 GB", "57.1%", "10.0 s"}},
		"exact": {
			func(s *jobs.Summary) { s.Additive, s.Check = 0, &jobs.Check{Values: 9, Exact: 9} },
			[]string{"every value is exact", "100%"},
		},
		"extra pairs": {
			func(s *jobs.Summary) { s.Check.Stored, s.Check.Total, s.Check.Extra = 1200, 100000, 800 },
			[]string{"1,200 of 100,000", "800 extra pairs"},
		},
		"stretch": {
			func(s *jobs.Summary) { s.Stretch, s.Check.Exact = 3, 1999 },
			[]string{"3 × true + 2", "×1.5", ">99.9%"},
		},
		"labels": {
			func(s *jobs.Summary) { s.Rows, s.Max, s.LabelEntries, s.HistogramSampled = nil, nil, 9, true },
			[]string{"Label entries", "the checked sample"},
		},
		"cycles": {
			func(s *jobs.Summary) {
				s.Job, s.OnCycle, s.Girth, s.Weighted = "cycles", new(int64(1234)), new(json.Number("2.5")), true
			},
			[]string{"Distribution of cycle lengths", "1,234", "<dd>2.5</dd>", "From 2 to below 3: 400"},
		},
		"wide bins": {
			func(s *jobs.Summary) {
				s.Histogram = []jobs.Bin{{From: 1, To: 3, Count: 7}, {From: 3, To: 5, Count: 1}}
			},
			[]string{">1–2</text>", "3–4: 1"},
		},
		"far bins": {
			func(s *jobs.Summary) { s.Histogram = []jobs.Bin{{From: 1024, To: 2048, Count: 7}} },
			[]string{">1,024</text>", "From 1,024 to below 2,048: 7"},
		},
		"publishing": {func(s *jobs.Summary) { s.Status = string(storage.Publishing) }, []string{"only partly published"}},
		"empty": {
			func(s *jobs.Summary) { *s = jobs.Summary{Job: "girth", Status: jobs.StatusOK} },
			[]string{"no values to chart", "No values were checked"},
		},
		"unchanged": {func(s *jobs.Summary) { s.Status = jobs.StatusUnchanged }, []string{"dhz-sparse", "published 2026-03-14 02:30 UTC"}},
		"failed": {
			func(s *jobs.Summary) { s.Status, s.Error = jobs.StatusFailed, "no space is left" },
			[]string{"The latest run failed", "no space is left", "None of these runs has published"},
		},
	} {
		summary := published()
		c.change(&summary)
		page := html.UnescapeString(render(t, "hops", summary))
		for _, want := range c.want {
			if !strings.Contains(page, want) {
				t.Errorf("%s: the page lacks %q", name, want)
			}
		}
		for _, broken := range []string{"NaN", "Inf", "ZgotmplZ", "%!"} {
			if strings.Contains(page, broken) {
				t.Errorf("%s: the page has %q", name, broken)
			}
		}
	}
}

func TestMissingAndDamagedRecordsAreErrors(t *testing.T) {
	if err := report.Write(io.Discard, "hops", nil, kinds.Quantity); !errors.Is(err, fault.ErrInput) {
		t.Errorf("with no runs, got %v", err)
	}
	err := report.Write(io.Discard, "hops", []storage.Run{{ID: "r1", Summary: json.RawMessage(`{"nodes":`)}}, kinds.Quantity)
	if err == nil || !strings.Contains(err.Error(), "r1") {
		t.Errorf("with a damaged summary, got %v", err)
	}
}
