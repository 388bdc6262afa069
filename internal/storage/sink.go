package storage

import (
	"context"
	"encoding/json"
	"time"
)

// Sink is a place to publish results. Opening one changes nothing in it.
type Sink interface {
	// Layouts returns the layouts in which the sink can hold a result, with their
	// costs. The result's layout and error bound are not set yet. It writes nothing,
	// and fails if the sink cannot take such a result. An [Inspector] may return the costs
	// with that error, so that a dry run can show its plan beside the findings.
	Layouts(ctx context.Context, result Result) ([]LayoutCost, error)
	// Lock locks a result's name for one run, or fails with fault.ErrBusy. It sets the
	// store up on first use, and clears what dead runs of that name left behind.
	Lock(ctx context.Context, name string) (Lock, error)
	Close() error
}

// LayoutCost tells the planner what a layout costs. An item is a row, a byte of packed
// cells, or a label entry; each node also has a cost of its own.
type LayoutCost struct {
	Layout                       Layout
	BytesPerItem, SecondsPerItem float64
	BytesPerNode, SecondsPerNode float64
	// Buffers is the most memory taken by a store that runs inside the process.
	Buffers int64
	// HeldPerItem is the memory that the store keeps for each item until it publishes.
	HeldPerItem float64
	// Default marks the layout to use unless the user names another. Where no
	// layout has it, the planner chooses.
	Default bool
	// Published marks the layout of the published result, which the planner keeps while it fits.
	// If its readers' queries depend on it, it is also the Default.
	Published bool
}

// MarkPublished sets Published on the given layout, which may be empty.
func MarkPublished(costs []LayoutCost, layout Layout) []LayoutCost {
	for i := range costs {
		costs[i].Published = costs[i].Layout == layout
	}
	return costs
}

// Lock is the exclusive right to change the result of one name.
type Lock interface {
	// Current returns the run whose complete result is published under the name. It
	// returns nil if there is none, or if the sink keeps no record of runs.
	Current(ctx context.Context) (*Run, error)
	// Record adds or replaces, by ID, the record of a run.
	Record(ctx context.Context, run Run) error
	// Stage starts a new result, which readers do not see until it is published.
	Stage(ctx context.Context, result Result) (Stage, error)
	// Release unlocks the name. It works even after the run's context has ended.
	Release() error
}

// Unrecorded implements the methods Current and Record of [Lock], for a sink that
// keeps no record of runs.
type Unrecorded struct{}

// Current always returns nil.
func (Unrecorded) Current(context.Context) (*Run, error) { return nil, nil }

// Record does nothing.
func (Unrecorded) Record(context.Context, Run) error { return nil }

// Stage is a result being built. One goroutine at a time uses it.
type Stage interface {
	// Write adds a batch. It may return before the batch is stored, but blocks
	// rather than buffer without bound.
	Write(ctx context.Context, batch Batch) error
	// Publish completes the result and switches readers over to it. Just before
	// the switch it calls describe, which may be called again on a retry, and
	// records the run it returns as part of the switch.
	Publish(ctx context.Context, describe func(Receipt) Run) error
	// Discard removes a result that was not published, and otherwise does
	// nothing. It works after the run's context has ended.
	Discard() error
}

// Receipt says what a sink stored.
type Receipt struct {
	// Bytes is the size of the result with its indexes, or 0 if unknown.
	Bytes int64
	// Where names the result as its readers do, such as "graphdist.hops".
	Where string
	// Query is SQL, Cypher or a command that reads the result, ready to paste.
	Query string
	// Lookups names the further views and the functions that come with the result.
	Lookups []string
	// MissingNodes counts keys that matched no node or row of the user's, and
	// MissingRows the rows of the result that were left out for that reason.
	MissingNodes, MissingRows int64
	// Changed counts the nodes or relationships that were written or deleted, in a
	// store that writes only the difference.
	Changed *int64
	// Notes are further sentences for the operator.
	Notes []string
}

// Status is the state of a run.
type Status string

// The states of a run. A run that died while Running becomes Failed when its
// name is next locked.
const (
	Running    Status = "running"
	Publishing Status = "publishing"
	Done       Status = "ok"
	Unchanged  Status = "unchanged"
	Failed     Status = "failed"
)

// Run is the record of one run.
type Run struct {
	// ID is a UUID.
	ID     string
	Name   string
	Job    string
	Status Status
	// Finished is zero while the run goes on.
	Started, Finished time.Time
	// Fingerprint identifies the graph and the settings.
	Fingerprint string
	Error       string
	// Summary is the run's summary, a JSON object.
	Summary json.RawMessage
}

// Store is a sink that keeps results and runs, and can be asked about them.
type Store interface {
	Sink
	// Runs returns at most limit runs, newest first, of one name or, if name
	// is empty, of all.
	Runs(ctx context.Context, name string, limit int) ([]Run, error)
	// Query streams the rows that a lookup selects. It calls [Lookup.Resolve] to
	// learn the shape of the result, and whether the lookup suits it. With keys, the rows
	// are in the order of their keys. Users get theirs through [Answer].
	Query(ctx context.Context, lookup Lookup, into RowWriter) error
	// Drop removes a result and all that it added, but not its runs. It fails
	// with fault.ErrBusy while a run holds the name.
	Drop(ctx context.Context, name string) error
	// Migrate brings the store's format up to date, and returns its version
	// before and after.
	Migrate(ctx context.Context) (from, to int64, err error)
}
