// Package report describes a result and its runs on one HTML page, which has
// no scripts and loads nothing.
package report

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"slices"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	styleText string

	pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
		"style":    func() template.CSS { return template.CSS(styleText) },
		"count":    count,
		"plural":   func(noun string) string { return english.PluralWord(2, noun, "") },
		"size":     size,
		"duration": duration,
		"when":     func(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") },
	}).Parse(pageText))
)

// Write writes the page for a name, given its runs, newest first. For each kind
// of job, quantity says what its values are, such as "distance".
func Write(w io.Writer, name string, runs []storage.Run, quantity func(job string) string) error {
	if len(runs) == 0 {
		return fault.Input("no run of %q is on record; `graphdist runs` lists the names", name)
	}
	p := page{Name: name, Runs: make([]run, len(runs))}
	for i, record := range runs {
		p.Runs[i].Run, p.Runs[i].Quantity = record, quantity(record.Job)
		if len(record.Summary) == 0 {
			continue
		}
		if err := json.Unmarshal(record.Summary, &p.Runs[i].summary); err != nil {
			return fmt.Errorf("the record of run %s is damaged: %w", record.ID, err)
		}
	}
	return pageTemplate.Execute(w, p)
}

type page struct {
	Name string
	Runs []run
}

func (p page) Latest() run { return p.Runs[0] }

// Result returns the run that published the latest result or, if that is no
// longer listed, one that repeats its figures. It returns nil if there is neither.
func (p page) Result() *run {
	for _, status := range []storage.Status{storage.Done, storage.Unchanged} {
		if i := slices.IndexFunc(p.Runs, func(r run) bool { return r.Status == status }); i >= 0 {
			return &p.Runs[i]
		}
	}
	return nil
}

type run struct {
	storage.Run
	summary
	Quantity string
}

// summary is what the page shows of a run's JSON summary.
type summary struct {
	Published          time.Time
	Directed, Weighted bool
	Nodes, Edges       int64
	Method, Layout     string
	Stretch, Additive  float64
	ExactWithin        float64 `json:"exact_within"`
	Rows               *int64
	LabelEntries       int64 `json:"label_entries"`
	Bytes              int64
	Max, Girth         *float64
	OnCycle            *int64 `json:"on_cycle"`
	Rings              *ringChanges
	Statuses           map[string]int64
	Nearest, Farthest  *pair
	Histogram          []bin
	HistogramSampled   bool `json:"histogram_sampled"`
	Check              *check
	Where, Query       string
	Notes              []string
	Inputs             []input
	Findings           []struct{ Subject, Text, Remedy string }
	Seconds            struct{ Read, Plan, Compute, Check, Write, Total float64 }
}

type ringChanges struct {
	New, Gone int64
	NewRings  []struct {
		Ring   string
		Length json.Number
		Nodes  []string
	} `json:"new_rings"`
}

type input struct {
	List, Origin, Format, First string
	Columns                     []struct{ Role, Column string }
	Rows                        int64
}

type pair struct {
	Source, Target string
	Distance       float64
}

type bin struct {
	From, To float64
	Count    int64
}

type check struct {
	Values, Exact, Stored, Total, Extra int64
	MeanError                           float64 `json:"mean_error"`
	MaxError                            float64 `json:"max_error"`
	MaxStretch                          float64 `json:"max_stretch"`
}

// fact is a labelled figure.
type fact struct{ Label, Value string }

// Facts returns the figures at the top of the page.
func (r run) Facts() []fact {
	facts := []fact{{"Nodes", count(r.Nodes)}, {"Edges", count(r.Edges)}}
	if r.Rows != nil {
		facts = append(facts, fact{"Rows", count(*r.Rows)})
	}
	if r.LabelEntries > 0 {
		facts = append(facts, fact{"Label entries", count(r.LabelEntries)})
	}
	if r.OnCycle != nil {
		facts = append(facts, fact{"On a cycle", count(*r.OnCycle)})
	}
	if r.Rings != nil {
		facts = append(facts, fact{"New rings", count(r.Rings.New)}, fact{"Rings gone", count(r.Rings.Gone)})
	}
	if r.Girth != nil {
		facts = append(facts, fact{"Girth", number(*r.Girth)})
	}
	// A result of one cycle has no largest value besides its girth.
	if r.Max != nil && (r.Girth == nil || r.OnCycle != nil) {
		facts = append(facts, fact{"Largest " + r.Quantity, number(*r.Max)})
	}
	if r.Bytes > 0 {
		facts = append(facts, fact{"Stored", size(r.Bytes)})
	}
	return facts
}

// Extremes returns the nearest and the farthest pair, where the job has them.
func (r run) Extremes() []fact {
	if r.Nearest == nil || r.Farthest == nil {
		return nil
	}
	describe := func(p *pair) string { return fmt.Sprintf("%s → %s, at %s", p.Source, p.Target, number(p.Distance)) }
	return []fact{{"nearest", describe(r.Nearest)}, {"farthest", describe(r.Farthest)}}
}
