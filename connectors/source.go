package connectors

import "context"

// Source supplies the lists of a job. A run reads all its lists from one Source,
// one after another, so the Source can show them at one point in time.
type Source interface {
	// Read passes a list to into. It should stop at the first error that into
	// returns, and when ctx ends. For a list that the source does not have, it
	// returns an [ErrInput].
	Read(ctx context.Context, list List, into RowWriter) error
	// Close is called once the lists are read, before any row is written. Its
	// error does not fail the run.
	Close() error
}

// List names a list that a job asks for.
type List struct {
	Role Role
	// Name is the job's setting for the list, such as that of Edges. It is empty
	// if the job names no list of edges. A list of nodes or pairs that is named like
	// a data file, such as pairs.csv, is read from that file instead.
	Name string
}

// Role says what a list holds.
type Role string

// The roles of a list. A job's Nodes, Sources and Targets all have the role Nodes.
const (
	Edges Role = "edges"
	Nodes Role = "nodes"
	Pairs Role = "pairs"
)

// RowWriter takes a list. Its methods must not be called at the same time, or
// after [Source.Read] has returned.
type RowWriter interface {
	// Columns names the columns, once and before the first row, also if there is
	// no row. The job picks among them as it does among those of a table.
	Columns(names []string) error
	// Row takes a value for each column: nil, an integer, a floating-point number,
	// a string or a []byte of text. Empty text counts as nil. The column of the
	// job's Time may also hold a time.Time, and one that the job does not use may hold
	// anything. The values are not kept, so the slice can be used again.
	Row(values []any) error
}
