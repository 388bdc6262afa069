package storage

import (
	"time"

	"github.com/graphdist/graphdist/internal/fault"
)

// Layout is how a result is stored. Readers see the same columns in each.
type Layout string

// The layouts. Only a [Shape.Matrix] can be packed or labels.
const (
	RowsLayout   Layout = "rows"
	PackedLayout Layout = "packed"
	LabelsLayout Layout = "labels"
)

// Result describes what a run is about to write.
type Result struct {
	// Name may be "schema.name" in Postgres.
	Name string
	// Job is the kind of job. A store records it, but never branches on it.
	Job string
	Shape
	Layout Layout
	Keys   *Keys
	// EdgeKeys is set if the shape has an [EdgesColumn].
	EdgeKeys *Keys
	// Directed is set if the edges are.
	Directed bool
	// Symmetric is set if every distance is the same in both directions. A node's two labels
	// are then equal, even if the graph is directed.
	Symmetric bool
	// NoThrough is set if paths may not cross some nodes.
	NoThrough bool
	// Weighted is set if distances add up weights, and so take more room than counts of hops.
	Weighted bool
	// Components, in the packed layout, splits the nodes into the ranges
	// Components[i] to Components[i+1]. No path leaves its range.
	Components []int32
	// Lists is set for a matrix between lists of nodes. Keys then holds only those nodes.
	Lists *Lists
	// IndexNearest asks that labels also be stored by hub, to find a node's nearest by index.
	IndexNearest bool
	// Bounded is set if the run has a maximum distance. In the labels layout,
	// readers must not see an estimate above Cutoff.
	Bounded bool
	Cutoff  float64
	// Stretch and Additive are the error bound: a value is at most Stretch times the
	// true one, plus Additive. ExactWithin, if above 0, is the value up to which it is exact.
	Stretch, Additive, ExactWithin float64
	// WriteColumn lists columns of the user's tables that also get each node's values, in
	// the syntax of the flag. Their rows are matched by the column NodeKey.
	WriteColumn string
	// NodeLabel and NodeKey find the nodes in Neo4j. An empty NodeKey there
	// means that the keys are element ids.
	NodeLabel, NodeKey string
	// ViaLabel is the label of the Neo4j nodes that results do not list.
	ViaLabel string
}

// Lists limits a [Shape.Matrix] to the pairs of a source and a target. Readers look rows up
// by either, and see a row with 0 for a node that is both.
//
// The packed layout is then one rectangle, and has no components: a [Matrix] numbers its
// sources by their positions in Sources, and each row has a cell for every target. The
// labels layout has a label for each node of Keys.
type Lists struct {
	// Sources and Targets are nodes in rising order.
	Sources, Targets []int32
}

// KeysOf returns the keys that the numbers in a column of this type stand for.
func (r *Result) KeysOf(column ColumnType) *Keys {
	if column == EdgesColumn {
		return r.EdgeKeys
	}
	return r.Keys
}

// HasTwoLabels reports whether a node's label as a source differs from that as a target.
func (r *Result) HasTwoLabels() bool { return r.Directed && !r.Symmetric }

// FillsComponents reports whether any two nodes of a component have a distance.
func (r *Result) FillsComponents() bool { return !r.Directed && !r.Bounded && !r.NoThrough }

// NearestAdvice has a note if IndexNearest would help. Stores that heed it pass the note on.
func (r *Result) NearestAdvice() []string {
	if r.Layout != LabelsLayout || r.IndexNearest {
		return nil
	}
	return []string{"Finding a node's nearest, or all within a limit, works out its distance to every target. --index-nearest makes that quick, in about twice the space."}
}

// RefuseWriteColumn returns an error if WriteColumn is set. Sinks that cannot update a
// user's table call it.
func (r *Result) RefuseWriteColumn() error {
	if r.WriteColumn != "" {
		return fault.Input("--write-column updates a table, so --to must be a database")
	}
	return nil
}

// Batch is a part of a result: [*Rows], [*Matrix] or [*Labels], by layout. It
// is valid only during the call that receives it.
type Batch interface{ batch() }

// Rows holds rows by column, with one vector for each of the result's columns.
type Rows struct {
	Count   int
	Vectors []Vector
}

// Select returns a copy of some rows.
func (r *Rows) Select(rows []int32) *Rows {
	selected := &Rows{Count: len(rows), Vectors: make([]Vector, len(r.Vectors))}
	for i, v := range r.Vectors {
		selected.Vectors[i] = Vector{pick(v.Nodes, rows), pick(v.Ints, rows), pick(v.Reals, rows), pick(v.Texts, rows), pick(v.Paths, rows), pick(v.Nulls, rows)}
	}
	return selected
}

// Vector holds one column's values in the member that fits its type.
type Vector struct {
	Nodes []int32
	Ints  []int64
	Reals []float64
	Texts []string
	// Paths holds lists of nodes, or of positions in [Result.EdgeKeys].
	Paths [][]int32
	// Nulls is nil if no value is null.
	Nulls []bool
}

// IsNull reports whether the column is null in a row.
func (v *Vector) IsNull(row int) bool { return v.Nulls != nil && v.Nulls[row] }

// Value returns a row's value as a [RowWriter] gets it. The keys are those of [Result.KeysOf].
func (v *Vector) Value(of ColumnType, keys *Keys, row int) any {
	switch {
	case v.IsNull(row):
		return nil
	case of == NodeColumn:
		return keys.Value(v.Nodes[row])
	case of == IntColumn:
		return v.Ints[row]
	case of == RealColumn:
		return v.Reals[row]
	case of == TextColumn:
		return v.Texts[row]
	case of.IsTime():
		return of.TimeText(time.UnixMicro(v.Ints[row]))
	}
	path := make([]any, len(v.Paths[row]))
	for i, node := range v.Paths[row] {
		path[i] = keys.Value(node)
	}
	return path
}

// Matrix holds the distances from consecutive sources to every node of their
// component. Matrices arrive in source order and cover every node once.
type Matrix struct {
	FirstSource, FirstTarget int32
	Sources, Targets         int
	// Width is the size of a cell: 1, 2, 4 or 8 bytes. It may differ between matrices.
	Width int
	// Cells holds a row for each source, of little-endian unsigned integers,
	// or of float64 bits if the distance column is real. A cell of all one bits
	// means no distance. A source's own cell is 0, and readers do not see it.
	Cells []byte
}

// Row returns the cells of the i-th source.
func (m *Matrix) Row(i int) []byte {
	size := m.Targets * m.Width
	return m.Cells[i*size : (i+1)*size]
}

// Labels holds the hub labels of consecutive nodes; batches arrive in node
// order and cover every node once. The distance from s to another node t is the
// least sum, over the hubs they share, of s's Out and t's In distance.
type Labels struct {
	FirstNode int32
	Nodes     int
	// In is the same as Out unless the result is directed.
	Out, In LabelLists
}

// LabelLists holds a list of hubs, in rising order, for each node of a batch.
// List i runs from Starts[i] to Starts[i+1]. Lists take least room if the hubs that
// are in most of them have the lowest numbers.
type LabelLists struct {
	Starts []int
	Hubs   []int32
	// Ints or Reals holds the distances, by the type of the distance column.
	Ints  []int64
	Reals []float64
}

func (*Rows) batch()   {}
func (*Matrix) batch() {}
func (*Labels) batch() {}
