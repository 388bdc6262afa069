package storage

import "github.com/graphdist/graphdist/internal/fault"

// Lookup selects rows of a published result.
type Lookup struct {
	Name string
	// Keys holds node keys as the user wrote them, to be matched with the leading node
	// columns. A key that belongs to no node matches nothing.
	Keys []string
	// At is a limit, for a result that has a threshold column. Of each pair's rows
	// that are valid at this limit, only the one with the least main value is
	// returned.
	At *float64
	// Limit, if not 0, is the most rows to return.
	Limit int
	// Shapes holds, for each kind of job, all the columns that its results can have.
	Shapes map[string]Shape
}

// Resolve returns the shape of a published result, given the job and the column
// names that the store has on record. It refuses a lookup that does not suit the shape.
func (l Lookup) Resolve(job string, columns []string) (Shape, error) {
	all, known := l.Shapes[job]
	if !known {
		return all, fault.Input("%q is the result of a job %q, which this version does not know; upgrade graphdist", l.Name, job)
	}
	shape, complete := all.Only(columns)
	switch nodes := shape.NodeColumns(); {
	case !complete:
		return shape, fault.Input("%q has the columns %q, which are not those of a %s result; run the job again with --force, or upgrade graphdist",
			l.Name, columns, job)
	case len(l.Keys) > nodes:
		return shape, fault.Input("%q is a %s result, which is looked up by at most %d keys; give fewer", l.Name, job, nodes)
	case l.At != nil && shape.Threshold() < 0:
		return shape, fault.Input("--at is for results that depend on a limit, and %q is a %s result; leave it out", l.Name, job)
	}
	return shape, nil
}

// RowWriter receives the answer to a [Lookup]. A value is nil, an int64, a
// float64, a string, or a []any of keys.
type RowWriter interface {
	Columns(names []string) error
	Row(values []any) error
}
