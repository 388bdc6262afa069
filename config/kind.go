package config

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/spelling"
)

// Kind is what a job computes.
type Kind string

// The kinds of job.
const (
	APSP     Kind = "apsp"
	Pairs    Kind = "pairs"
	Cycles   Kind = "cycles"
	Girth    Kind = "girth"
	Capacity Kind = "capacity"
	Nearest  Kind = "nearest"
	Reach    Kind = "reach"
	Rings    Kind = "rings"
)

// command is a kind of job as users see it.
type command struct {
	kind Kind
	// takes lists the optional settings that apply to it.
	takes []string
	// validate, if set, refuses a job that lacks a setting which this kind needs.
	validate func(*Job) error
}

var commands = []command{
	{APSP, []string{"sources", "targets", "exact-within", "layout", "index-nearest", "cluster"}, nil},
	{Pairs, []string{"pairs", "sources", "targets", "exact-within", "paths", "sum", "cluster"}, (*Job).validatePairs},
	{Cycles, []string{"min-edges", "time", "paths", "sum", "write-column", "cluster"}, (*Job).validateCycles},
	{Girth, []string{"min-edges", "time", "paths", "sum"}, (*Job).validateCycles},
	{Capacity, []string{"capacity", "legs", "pairs", "sources", "targets", "paths", "cluster"}, (*Job).validateCapacity},
	{Nearest, []string{"sources", "targets", "count", "inbound", "paths", "sum", "write-column", "cluster"}, (*Job).validateNearest},
	{Reach, []string{"sources", "targets", "within", "mass", "inbound", "write-column", "cluster"}, (*Job).validateReach},
	{Rings, []string{"min-edges", "time", "paths", "sum", "cluster"}, (*Job).validateCycles},
}

// Kinds lists the kinds of job.
func Kinds() []Kind {
	kinds := make([]Kind, len(commands))
	for i, c := range commands {
		kinds[i] = c.kind
	}
	return kinds
}

// command returns the zero value for an unknown kind.
func (k Kind) command() command {
	if at := slices.Index(Kinds(), k); at >= 0 {
		return commands[at]
	}
	return command{}
}

// Takes reports whether a job's flag, such as "paths", applies to this kind.
func (k Kind) Takes(flag string) bool {
	for _, setting := range new(Job).optionalSettings() {
		if setting.flag == flag {
			return slices.Contains(k.command().takes, cmp.Or(setting.partOf, flag))
		}
	}
	return true
}

// optionalSetting is a setting that only some kinds of job take.
type optionalSetting struct {
	flag  string
	given bool
	// partOf, if set, is the flag that this one goes with.
	partOf string
}

func (j *Job) optionalSettings() []optionalSetting {
	return []optionalSetting{
		{flag: "capacity", given: j.Capacity != ""},
		{flag: "null-capacity", given: j.NullCapacity != "", partOf: "capacity"},
		{flag: "sum", given: j.Sum != ""},
		{flag: "time", given: j.Time != ""},
		{flag: "window", given: j.Window != "", partOf: "time"},
		{flag: "min-edges", given: j.MinEdges != 0},
		{flag: "legs", given: j.Legs},
		{flag: "pairs", given: j.Pairs != ""},
		{flag: "pair-columns", given: j.PairColumns != "", partOf: "pairs"},
		{flag: "sources", given: j.Sources != ""},
		{flag: "targets", given: j.Targets != ""},
		{flag: "sources-key", given: j.SourcesKey != "", partOf: "sources"},
		{flag: "targets-key", given: j.TargetsKey != "", partOf: "targets"},
		{flag: "count", given: j.Count > 1},
		{flag: "inbound", given: j.Inbound},
		{flag: "within", given: j.Within != ""},
		{flag: "mass", given: j.Mass != ""},
		{flag: "exact-within", given: j.ExactWithin != nil},
		{flag: "paths", given: j.Paths},
		{flag: "layout", given: j.Layout != Auto},
		{flag: "index-nearest", given: j.IndexNearest},
		{flag: "write-column", given: j.WriteColumn != ""},
		{flag: "cluster", given: j.Cluster != ""},
		{flag: "shards", given: j.Shards != 0, partOf: "cluster"},
		{flag: "rescue-after", given: j.RescueAfter != defaultRescue, partOf: "cluster"},
	}
}

// validateScope refuses settings that the job's kind would ignore.
func (j *Job) validateScope() error {
	for _, setting := range j.optionalSettings() {
		if setting.given && !j.Kind.Takes(setting.flag) {
			return fault.Input("%s jobs take no --%s; remove it", j.Kind, setting.flag)
		}
	}
	return nil
}

func (j *Job) validatePairs() error {
	if j.Pairs == "" && j.Sources == "" {
		return fault.Input("pairs needs a list: give --pairs, or --sources and --targets")
	}
	return nil
}

func (j *Job) validateCycles() error {
	_, _, err := spelling.ParseWindow(j.Window)
	switch {
	case j.MinEdges < 0 || j.MinEdges > 3:
		return fault.Input("--min-edges is %d; use 1 to count self-loops, 2 to count an edge and its return, or 3 to count neither", j.MinEdges)
	case j.Window != "" && j.Time == "":
		return fault.Input("--window needs --time, the column of each edge's time")
	case j.Window != "" && err != nil:
		return fault.Input("--window is %q; %w", j.Window, err)
	}
	return nil
}

func (j *Job) validateCapacity() error {
	if (j.Capacity != "") == j.Legs {
		return fault.Input("capacity needs one of --capacity COLUMN and --legs")
	}
	return nil
}

func (j *Job) validateNearest() error {
	switch {
	case j.Targets == "":
		return fault.Input("nearest needs --targets, the nodes to be near to")
	case j.Count < 1:
		return fault.Input("--count is %d; use 1 or more", j.Count)
	}
	return nil
}

func (j *Job) validateReach() error {
	if j.Mass != "" && (j.Targets == "" || j.Within == "") {
		return fault.Input("--mass is a column of --targets that --within adds up; give both")
	}
	distances, err := spelling.ParseDistances(j.Within)
	switch {
	case err != nil:
		return fault.Input("--within is %q; %w", j.Within, err)
	case distances != nil && j.MaxDistance != nil && slices.Max(distances) > *j.MaxDistance:
		return fault.Input("--within %g is beyond --max-distance %g, where the searches stop; raise --max-distance", slices.Max(distances), *j.MaxDistance)
	}
	return nil
}
