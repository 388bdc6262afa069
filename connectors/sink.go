package connectors

import "context"

// Sink receives results. graphdist neither locks a Sink nor keeps a record of
// runs in it, so every run computes its result afresh.
type Sink interface {
	// Begin starts a result. A dry run does not call it.
	Begin(ctx context.Context, result Result) (Transaction, error)
	// Close frees what OpenSink took. Its error does not fail the run, so all
	// that can fail belongs in Commit.
	Close() error
}

// Transaction is a result on its way into a [Sink]. Its methods are called one
// at a time, but not all from the goroutine that runs the job. Rows arrive in no
// promised order, and before the result has passed its check, so keep them from
// readers until Commit.
type Transaction interface {
	// Write takes a value for each column: nil, an int64, a float64, a string, or
	// a []any of the keys of nodes or edges. It may keep the slice. It should return when ctx ends.
	Write(ctx context.Context, row []any) error
	// Commit is called once the result is whole and has passed its check. After an
	// [ErrTransient], the whole result comes again under the same [Result.RunID].
	Commit(ctx context.Context) error
	// Rollback is called unless Commit has succeeded, also after the run's
	// context has ended. A stopped run waits only briefly for it and for Close,
	// and leaves them to finish in the background.
	Rollback() error
}

// Result describes the rows that follow.
type Result struct {
	// Name is the job's name, and Job its kind, such as "cycles".
	Name, Job string
	// RunID is the ID in the run's summary. It is the same in every attempt, so a
	// sink can recognise a result that it has committed already.
	RunID string
	// Columns have the types of this run's data: keys are Int only if all are
	// integers, and distances only if all weights are whole.
	Columns []Column
	// Directed is set if the graph is. Bounded is set if the job has a MaxDistance,
	// so that a value may be missing only because it is too long.
	Directed, Bounded bool
	// Stretch and Additive are the promise that the values keep:
	// true ≤ value ≤ Stretch·true + Additive.
	Stretch, Additive float64
}

// Column is a column of a result.
type Column struct {
	Name string
	// Type is the type of the values that are not nil. Node keys are [Int] or [Text].
	Type Type
	// List is set if each value is a []any of that type, as a path is.
	List bool
	// Key is set on the leading columns, which together tell the rows apart. A
	// result of one row has none.
	Key bool
}

// Type is the type of a value.
type Type string

// The types, whose values are int64, float64 and string.
const (
	Int  Type = "int"
	Real Type = "real"
	Text Type = "text"
)
