package jobs

import (
	"encoding/json"
	"time"
)

// The values of [Summary.Status].
const (
	StatusOK        = "ok"
	StatusUnchanged = "unchanged"
	StatusFailed    = "failed"
	// StatusBusy means that another run held the name.
	StatusBusy = "busy"
	// StatusPlanned ends a dry run.
	StatusPlanned = "planned"
)

// Summary describes one run. Its JSON form is what --summary writes and what
// the record of runs keeps.
type Summary struct {
	ID      string    `json:"id"`
	Name    string    `json:"name"`
	Job     string    `json:"job"`
	Status  string    `json:"status"`
	Error   string    `json:"error,omitempty"`
	Started time.Time `json:"started"`
	Version string    `json:"version"`
	// Published is when the result that now stands under the name was published.
	Published time.Time `json:"published,omitzero"`

	Directed      bool  `json:"directed"`
	Weighted      bool  `json:"weighted"`
	Nodes         int64 `json:"nodes"`
	Edges         int64 `json:"edges"`
	SelfLoops     int64 `json:"self_loops"`
	ParallelEdges int64 `json:"parallel_edges"`
	SkippedRows   int64 `json:"skipped_rows"`
	// ViaNodes counts the nodes that paths cross and the result does not list. They are
	// not among Nodes.
	ViaNodes int64 `json:"via_nodes,omitempty"`
	// NoThroughNodes counts the nodes that paths may not cross.
	NoThroughNodes int64 `json:"no_through_nodes,omitempty"`
	// UnknownNodes counts the nodes of lists that were left out because the graph lacks them.
	UnknownNodes int64 `json:"unknown_nodes,omitempty"`
	// Inputs says how each list was read.
	Inputs []Input `json:"inputs,omitempty"`

	Outcome

	// Findings are the checks of the destination. A dry run lists all of them, and any
	// other run those that are not in order.
	Findings []Finding `json:"findings,omitempty"`

	// Shards is set for a run on a cluster.
	Shards  *Shards `json:"shards,omitempty"`
	Seconds Seconds `json:"seconds"`
	// Plan lists what the planner weighed in a dry run, its choice first.
	Plan []Candidate `json:"plan,omitempty"`
}

// Outcome is the part of a summary that describes the result. An unchanged run
// repeats it from the run that published the result.
type Outcome struct {
	Method string `json:"method"`
	Layout string `json:"layout"`
	// Stretch and Additive are the promise of the method that ran.
	Stretch  float64 `json:"stretch"`
	Additive float64 `json:"additive"`
	// ExactWithin, if set, is the distance up to which an approximate method is exact.
	ExactWithin float64 `json:"exact_within,omitempty"`

	// Rows counts what readers see. It is nil for labels that are directed or
	// bounded, whose pairs could only be counted one by one.
	Rows         *int64 `json:"rows"`
	LabelEntries int64  `json:"label_entries,omitempty"`
	// Sum and Max are over the finite values, and nil if none were enumerated.
	Sum       *json.Number `json:"sum"`
	Max       *json.Number `json:"max"`
	Histogram []Bin        `json:"histogram,omitempty"`
	// HistogramSampled is set if the histogram covers only the check's sample.
	HistogramSampled bool `json:"histogram_sampled,omitempty"`

	// Statuses counts the rows of a pairs job by status.
	Statuses map[string]int64 `json:"statuses,omitempty"`
	Nearest  *Pair            `json:"nearest,omitempty"`
	Farthest *Pair            `json:"farthest,omitempty"`
	// OnCycle counts the nodes that got a cycle, and Girth is the shortest one.
	OnCycle *int64       `json:"on_cycle,omitempty"`
	Girth   *json.Number `json:"girth,omitempty"`
	// Rings is set for a rings job whose destination keeps results.
	Rings *RingChanges `json:"rings,omitempty"`

	// A reach job between all nodes gives these, over the connected pairs. Radius is the
	// least eccentricity of the nodes that reach the most others.
	Diameter     *json.Number `json:"diameter,omitempty"`
	Radius       *json.Number `json:"radius,omitempty"`
	MeanDistance *json.Number `json:"mean_distance,omitempty"`

	Check *Check `json:"check,omitempty"`

	// Bytes is the stored size, or 0 if nothing is stored.
	Bytes int64 `json:"bytes"`
	// Where names the result as its readers do, and Query reads it.
	Where string `json:"where,omitempty"`
	Query string `json:"query,omitempty"`
	// Lookups names the further views and the functions that come with it.
	Lookups []string `json:"lookups,omitempty"`
	// MissingNodes counts keys that matched nothing in the destination, and
	// MissingRows the rows that were left out for that reason.
	MissingNodes int64 `json:"missing_nodes,omitempty"`
	MissingRows  int64 `json:"missing_rows,omitempty"`
	// Changed counts the nodes or relationships that the run wrote or deleted in Neo4j.
	Changed *int64   `json:"changed,omitempty"`
	Notes   []string `json:"notes,omitempty"`
}

// RingChanges compares the rings with those that were published under the name before this run.
type RingChanges struct {
	New  int64 `json:"new"`
	Gone int64 `json:"gone"`
	// NewRings lists up to 1,000 of the new ones, shortest first.
	NewRings []Ring `json:"new_rings,omitempty"`
}

// Ring is a row of a rings job.
type Ring struct {
	Ring   string      `json:"ring"`
	Length json.Number `json:"length"`
	// Nodes has the keys as text. After 100 of them, "…" stands for the rest.
	Nodes []string `json:"nodes"`
}

// Input says how one list was read.
type Input struct {
	// List is "edges", "nodes", "pairs", "sources", "targets" or "no-through".
	List   string `json:"list"`
	Origin string `json:"origin"`
	Format string `json:"format"`
	// Columns gives the column or property that was taken for each role.
	Columns []InputColumn `json:"columns"`
	Rows    int64         `json:"rows"`
	// First is the first edge, as it was understood.
	First string `json:"first,omitempty"`
}

// InputColumn is a column of a list, and what it was read as.
type InputColumn struct {
	// Role is "node", or the flag that chooses such a column, such as "source" or "weight".
	Role string `json:"role"`
	// Column is its name or, if it has none, its position, as in "column 3".
	Column string `json:"column"`
}

// Finding is the outcome of one check of the destination.
type Finding struct {
	Subject string `json:"subject"`
	// Severity is "ok", "warning" or "blocking". A blocking finding stops a real run.
	Severity string `json:"severity"`
	Text     string `json:"text"`
	// Remedy is the statement or the flag that mends it.
	Remedy string `json:"remedy,omitempty"`
}

// Shards says how far a cluster has come.
type Shards struct {
	Total int `json:"total"`
	Done  int `json:"done"`
	// Resumed counts those that an earlier run had finished.
	Resumed int `json:"resumed"`
	// By counts the finished shards of each process.
	By map[string]int `json:"by"`
}

// Seconds splits a run's time by phase. Computing and writing overlap, so Write
// is the time that the run spent waiting for the destination.
type Seconds struct {
	Read    float64 `json:"read"`
	Plan    float64 `json:"plan"`
	Compute float64 `json:"compute"`
	Check   float64 `json:"check"`
	Write   float64 `json:"write"`
	Total   float64 `json:"total"`
}

// Bin counts the values from From up to, but not including, To.
type Bin struct {
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Count int64   `json:"count"`
}

// Pair is two node keys, as text, and their distance.
type Pair struct {
	Source   string      `json:"source"`
	Target   string      `json:"target"`
	Distance json.Number `json:"distance"`
}

// Check records the errors seen in the sample that was compared with a plain
// reference search.
type Check struct {
	// Values counts the compared values, and Exact those with no error.
	Values int64 `json:"values"`
	Exact  int64 `json:"exact"`
	// MeanError and MaxError are over estimate − truth, and MaxStretch over
	// estimate / truth.
	MeanError  float64 `json:"mean_error"`
	MaxError   float64 `json:"max_error"`
	MaxStretch float64 `json:"max_stretch"`
	// Stored counts the compared values that are in the result, of the Total that it has.
	// Extra counts the others: pairs that the method was asked only for the check.
	Stored int64 `json:"stored"`
	Total  int64 `json:"total"`
	Extra  int64 `json:"extra"`
	// Searches counts the reference searches.
	Searches int64 `json:"searches"`
	// Asked is the least number of values that the check was to compare.
	Asked int64 `json:"asked"`
}

// Candidate is one way to do a job, with the planner's estimates.
type Candidate struct {
	Method   string  `json:"method"`
	Layout   string  `json:"layout,omitempty"`
	Stretch  float64 `json:"stretch,omitempty"`
	Additive float64 `json:"additive,omitempty"`
	// Memory is the peak of the whole process, and Bytes the stored size.
	Memory         int64   `json:"memory,omitempty"`
	Bytes          int64   `json:"bytes,omitempty"`
	ComputeSeconds float64 `json:"compute_seconds,omitempty"`
	WriteSeconds   float64 `json:"write_seconds,omitempty"`
	// Lost says why the candidate was not chosen, and is empty if it was.
	Lost string `json:"lost,omitempty"`
}
