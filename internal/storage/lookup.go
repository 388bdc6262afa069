package storage

import "github.com/graphdist/graphdist/internal/fault"

// Lookup selects rows of a published result.
type Lookup struct {
	Name string
	// Keys holds node keys as the user wrote them, to be matched with the leading node
	// columns. A key that belongs to no node matches nothing. Of rows with ids, [Answer]
	// selects those whose list of nodes has all the keys.
	Keys []string
	// At is a limit, for a result that has a threshold column. Of each pair's rows
	// that are valid at this limit, only the one with the least main value is
	// returned.
	At *float64
	// Limit, if not 0, is the most rows to return.
	Limit int
	// Nearest, if not 0, and Within select a source's rows of a matrix by distance: so many
	// of the nearest, and those up to a limit. [Answer] makes that choice, so a store may
	// return further rows of the source.
	Nearest int
	Within  *float64
	// OwnRow asks a matrix for a row with 0, if both keys name the same of its nodes.
	OwnRow bool
	// HoldsName is set by the run that has the name locked. It gets what there is of a
	// result that is only partly published.
	HoldsName bool
	// Shapes holds, for each kind of job, all the columns that its results can have.
	Shapes map[string]Shape
}

// IsByDistance reports whether the lookup selects rows by their distance.
func (l Lookup) IsByDistance() bool { return l.Nearest > 0 || l.Within != nil }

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
	case shape.HasIDs() && len(l.Keys) > 0:
		return shape, byMemberError{shape.Members()}
	case len(l.Keys) > nodes:
		return shape, fault.Input("%q is a %s result, which is looked up by at most %d keys; give fewer", l.Name, job, nodes)
	case l.At != nil && shape.Threshold() < 0:
		return shape, fault.Input("--at is for results that depend on a limit, and %q is a %s result; leave it out", l.Name, job)
	case (l.IsByDistance() || l.OwnRow) && !shape.Matrix:
		return shape, fault.Input("--nearest and --within are for results of apsp, and %q is a %s result; leave them out", l.Name, job)
	case l.IsByDistance() && len(l.Keys) != 1:
		return shape, fault.Input("--nearest and --within list the rows of one node; give one key after the name")
	}
	return shape, nil
}

// RowWriter receives the answer to a [Lookup]. A value is nil, an int64, a
// float64, a string, or a []any of keys. A timestamp is a string in ISO 8601.
type RowWriter interface {
	Columns(names []string) error
	Row(values []any) error
}
