package storage

import (
	"slices"
	"strings"
)

// Shape is all that a store knows of what a result means: its columns, and the
// role of each. Stores never look at the kind of job.
type Shape struct {
	// Columns are in the readers' order: node keys, other keys, and then the rest.
	// The only other key is a threshold, a rank or, with no node key, an id. Names must need no quotes in SQL.
	Columns []Column
	// Matrix is set if the rows are the distances of all connected pairs, in the
	// columns source, target and distance. Only such a result can have the layouts packed and labels.
	Matrix bool
	// Ranks is the most rows that a node has, in a shape with a [RankRole].
	Ranks int
}

// Column is a column of a result, as readers see it.
type Column struct {
	Name string
	Type ColumnType
	Role ColumnRole
	// IsLength marks a column in the unit of the weights. Stores have no use for it.
	IsLength bool
	// IsEdgeTime marks a column whose type follows that of the edges' times. Stores have no use for it.
	IsEdgeTime bool
	// IsPrefix marks, in the shape of a kind of job, the columns whose names start with Name.
	IsPrefix bool
	// IsRatio marks real numbers that have fractions even if all weights are whole.
	IsRatio bool
	// IsRequired marks a main value that is never null. A node without it has no row.
	IsRequired bool
}

// ColumnType is the type of a result's column.
type ColumnType uint8

// The types of column.
const (
	NodeColumn ColumnType = iota // a node's key
	IntColumn
	RealColumn
	TextColumn
	PathColumn      // a list of nodes' keys
	EdgesColumn     // a list of edges' keys, which may be empty
	TimeColumn      // a timestamp with a time zone
	LocalTimeColumn // a timestamp without one
)

// EdgesName is the name of a result's one [EdgesColumn].
const EdgesName = "edges"

// IsList reports whether a value is a list of keys.
func (t ColumnType) IsList() bool { return t == PathColumn || t == EdgesColumn }

// ColumnRole says what a column is for.
type ColumnRole uint8

// The roles of a column.
const (
	// ValueRole marks a computed value. The first such column is the main value: a
	// lookup takes the row where it is least as the best, and --write-column copies
	// it by default.
	ValueRole ColumnRole = iota
	// KeyRole marks the columns that together identify a row.
	KeyRole
	// UpToRole and FromRole mark a key that holds a threshold. The row is valid for
	// every limit up to that value (UpToRole), or from that value on (FromRole).
	UpToRole
	FromRole
	// StatusRole marks text that is either [Answered] or the reason why the row has no
	// values.
	StatusRole
	// BoundRole marks the only value that an unanswered row may have, such as a lower
	// bound.
	BoundRole
	// RankRole marks a key that numbers a node's rows from 1. They come together, in order,
	// and have no nulls.
	RankRole
	// DetailRole marks a value that is never the main one.
	DetailRole
	// FirstSeenRole marks the time at which a row with this id was first published under the
	// result's name. It is null where no earlier result can be read.
	FirstSeenRole
)

// Answered is the status of a row that has its values.
const Answered = "ok"

// IsKey reports whether the column is one of those that identify a row.
func (c Column) IsKey() bool { return c.Role == KeyRole || c.Role == RankRole || c.isThreshold() }

func (c Column) isThreshold() bool { return c.Role == UpToRole || c.Role == FromRole }

// Comparison returns the operator for which "threshold operator limit" is true when
// the row is valid at that limit. It is the same in SQL and Cypher.
func (c Column) Comparison() string {
	if c.Role == FromRole {
		return "<="
	}
	return ">="
}

// Subject is what each row of a result is about.
type Subject int

// The subjects. The value of each is the number of node columns that its rows start
// with.
const (
	AboutGraph Subject = iota
	AboutNode
	AboutPair
)

// Subject returns what each row is about.
func (s Shape) Subject() Subject { return Subject(s.NodeColumns()) }

// HasIDs reports whether there is any number of rows about neither a node nor a pair. Each
// then starts with an id, which is text, and has a list of nodes.
func (s Shape) HasIDs() bool {
	return s.KeyColumns() == 1 && s.Columns[0].Type == TextColumn && s.Members() >= 0
}

// Members returns the position of the first list of nodes, or -1.
func (s Shape) Members() int {
	return slices.IndexFunc(s.Columns, func(c Column) bool { return c.Type == PathColumn })
}

// Order names the columns that a lookup sorts its rows by. Ids mean nothing to readers, so
// the main value comes before them.
func (s Shape) Order() (names []string) {
	if s.HasIDs() {
		names = append(names, s.MainValue().Name)
	}
	for _, column := range s.Columns {
		if column.Role == KeyRole || column.Role == RankRole {
			names = append(names, column.Name)
		}
	}
	return names
}

// NodeColumns counts the leading keys that are nodes, by which rows are looked up.
func (s Shape) NodeColumns() int {
	return s.countLeading(func(c Column) bool { return c.IsKey() && c.Type == NodeColumn })
}

// KeyColumns counts the leading keys, nodes or not.
func (s Shape) KeyColumns() int { return s.countLeading(Column.IsKey) }

func (s Shape) countLeading(counts func(Column) bool) (count int) {
	for count < len(s.Columns) && counts(s.Columns[count]) {
		count++
	}
	return count
}

// Index returns the position of the first column that has a role, or -1.
func (s Shape) Index(role ColumnRole) int {
	return slices.IndexFunc(s.Columns, func(c Column) bool { return c.Role == role })
}

// Threshold returns the position of the threshold column, or -1.
func (s Shape) Threshold() int { return slices.IndexFunc(s.Columns, Column.isThreshold) }

// IsRanked reports whether a node's rows are numbered.
func (s Shape) IsRanked() bool { return s.Index(RankRole) >= 0 }

// MainValue returns the first value column, which every shape has.
func (s Shape) MainValue() Column { return s.Columns[s.Index(ValueRole)] }

// HasRealDistances reports whether a matrix's distances are real numbers rather than
// integers.
func (s Shape) HasRealDistances() bool {
	return slices.ContainsFunc(s.Columns, func(c Column) bool { return c.Type == RealColumn })
}

// Names returns the names of the columns.
func (s Shape) Names() []string {
	names := make([]string, len(s.Columns))
	for i, column := range s.Columns {
		names[i] = column.Name
	}
	return names
}

// Only returns the shape that has the named columns, in that order. It reports
// whether all of them were found.
func (s Shape) Only(names []string) (narrowed Shape, complete bool) {
	narrowed.Matrix = s.Matrix
	for _, name := range names {
		if i := slices.IndexFunc(s.Columns, func(c Column) bool { return c.Name == name || c.IsPrefix && strings.HasPrefix(name, c.Name) }); i >= 0 {
			column := s.Columns[i]
			column.Name, column.IsPrefix = name, false
			narrowed.Columns = append(narrowed.Columns, column)
		}
	}
	return narrowed, len(narrowed.Columns) == len(names)
}

// Keep returns the shape unchanged if wanted is true, and otherwise without the named
// column.
func (s Shape) Keep(name string, wanted bool) Shape {
	s.Columns = slices.DeleteFunc(slices.Clone(s.Columns), func(c Column) bool { return c.Name == name && !wanted })
	return s
}
