package load

import (
	"cmp"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/internal/storage"
)

// EdgeColumns holds the columns that describe edges and do not change their lengths. Each
// list has an entry for each edge, so a row that goes both ways has two that are equal.
type EdgeColumns struct {
	// EdgeKeys is nil without --edge-key. It has the distinct keys in rising order, and
	// KeyOf the position there of each edge's key. Several edges may share one.
	EdgeKeys *storage.Keys
	KeyOf    []int32
	Sums     []Sum
	// Times is nil without --time.
	Times *Times
}

// Sum is a column to add up along paths.
type Sum struct {
	// Name is that of the result's column.
	Name string
	// Ints or Reals holds the values. They are finite, and may be negative.
	Ints  []int64
	Reals []float64
	// Fractional is set if the column's declared type has numbers that are not whole.
	Fractional bool
}

// IsEmpty reports whether no such column was read.
func (c *EdgeColumns) IsEmpty() bool { return c.EdgeKeys == nil && c.Sums == nil && c.Times == nil }

// ColumnBytes returns the memory that the columns take, without EdgeKeys.
func (c *EdgeColumns) ColumnBytes() int64 {
	bytes := 4 * int64(len(c.KeyOf))
	for _, sum := range c.Sums {
		bytes += 8 * int64(len(sum.Ints)+len(sum.Reals))
	}
	if c.Times != nil {
		bytes += 8 * int64(len(c.Times.Ticks))
	}
	return bytes
}

// edgeColumn collects one of the [EdgeColumns].
type edgeColumn interface {
	// read holds a row's value for add. If the row is bad, it says what the value must be.
	read(row int64, value *storage.Value, from *column) (problem string)
	// add gives the value that was read last to one more edge.
	add()
	// bytes returns the memory that the values so far will take at the peak.
	bytes() int64
	finish(s *scan, from column, into *EdgeColumns) error
}

// indexedColumn is an edgeColumn with its index in a row's values.
type indexedColumn struct {
	edgeColumn
	index int
	use   storage.Use
}

// longestName is the limit of Postgres on a column's name, in bytes.
const longestName = 63

// chooseEdgeColumns finds the columns of --edge-key, --sum and --time.
func (r *edgeReader) chooseEdgeColumns() error {
	choose := func(role, choice string, use storage.Use, collector edgeColumn) (err error) {
		index, err := r.useAttribute(role, choice)
		r.further = append(r.further, indexedColumn{collector, index, use})
		return err
	}
	if r.opts.EdgeKey != "" {
		keys := new(edgeKeyColumn)
		if err := choose("edge-key", r.opts.EdgeKey, storage.AsKey, keys); err != nil {
			return err
		}
		field := r.columns[len(r.columns)-1].Field
		field.Type.Equality = "" // Keys are only reported, so each keeps its own spelling.
		keys.set.addColumn(field)
	}
	taken := map[string]string{}
	for _, choice := range r.opts.Sums {
		sum := new(sumColumn)
		if err := choose("sum", choice, storage.AsNumber, sum); err != nil {
			return err
		}
		from := r.columns[len(r.columns)-1]
		if sum.name = spelling.SumName(parseImportName(from.Name).name); sum.name == spelling.SumPrefix || len(sum.name) > longestName {
			sum.name = spelling.SumName(strconv.Itoa(from.position + 1))
		}
		if other, isTaken := taken[sum.name]; isTaken {
			return fault.Input("--sum %s and %s would both be stored as %s; leave one out, or rename it", quote(other), quote(choice), sum.name)
		}
		taken[sum.name] = choice
	}
	if r.opts.Time == "" {
		return nil
	}
	return choose("time", r.opts.Time, storage.AsTime, new(timeColumn))
}

// UseOf implements [storage.ColumnUser].
func (r *edgeReader) UseOf(index int) storage.Use {
	for _, c := range r.further {
		if c.index == index {
			return c.use
		}
	}
	return storage.AsNumber
}

// readEdgeColumns reports whether a row's values in them can be used.
func (r *edgeReader) readEdgeColumns(row int64, values []storage.Value) (ok bool, err error) {
	for _, c := range r.further {
		value := &values[c.index]
		if value.Kind == storage.TextValue && len(value.Text) == 0 {
			value.Kind = storage.NullValue
		}
		if problem := c.read(row, value, &r.columns[c.index]); problem != "" {
			return false, r.badRow(row, c.index, "is "+describe(value)+", and "+problem)
		}
	}
	return true, nil
}

// edgeKeyColumn collects the keys of edges, whose type is inferred like that of nodes.
type edgeKeyColumn struct {
	set  keySet
	ids  chunkedSlice[provisionalID]
	last *storage.Value
	from *column
}

func (c *edgeKeyColumn) read(_ int64, value *storage.Value, from *column) string {
	c.last, c.from = value, from
	switch {
	case value.Kind == storage.NullValue, isNullMarker(value, from), value.Kind == storage.RealValue && !finite(value.Real):
		return "every edge needs its key"
	case value.Kind == storage.TextValue && len(value.Text) > MaxKeyLength:
		return "a key has at most " + humanize.IBytes(MaxKeyLength)
	}
	return ""
}

func (c *edgeKeyColumn) add() { c.set.add(c.last, c.from, c.ids.reserve()) }

func (c *edgeKeyColumn) bytes() int64 {
	return 4*int64(c.ids.size()) + bytesPerNode*c.set.size() + c.set.hashed.bytes
}

func (c *edgeKeyColumn) finish(s *scan, _ column, into *EdgeColumns) error {
	keys, order, err := c.set.assignNumbers(s.ctx)
	if err != nil {
		return err
	}
	keys.Type = storage.KeyType{Kind: keys.Type.Kind}
	into.EdgeKeys, into.KeyOf = keys, drain(&c.ids, order.convert)
	return nil
}

// sumColumn collects numbers to add up. A null counts as 0, as it does in the sum of SQL.
// As a bad row, a missing toll would take a road out of the graph under --skip-bad-rows.
type sumColumn struct {
	name    string
	numbers numberColumn
	last    number
	// empty counts the rows without a value. hasValue is set once any other is read.
	empty    int64
	hasValue bool
}

func (c *sumColumn) read(row int64, value *storage.Value, from *column) string {
	var ok bool
	switch c.last, ok = c.numbers.read(row, value, from); {
	case ok:
		c.hasValue = true
	case isEmpty(value, from) && (value.Kind == storage.NullValue || value.Text[0]-'0' > 9):
		c.last = number{}
		c.empty++
	default:
		return "a value to add up must be a finite number or empty"
	}
	return ""
}

func (c *sumColumn) add() { c.numbers.add(c.last) }

// bytes allows for a copy as scaled integers.
func (c *sumColumn) bytes() int64 { return 16 * int64(c.numbers.bits.size()) }

func (c *sumColumn) finish(s *scan, from column, into *EdgeColumns) error {
	if c.empty > 0 && !c.hasValue {
		return fault.Input("%s: %s (--sum) is empty in every row; check its name, or write 0 where that is meant", s.origin, from)
	}
	if c.empty > 0 {
		s.note("The %s is empty in %s of %s rows, which add 0 to %s.", from, humanize.Comma(c.empty), humanize.Comma(s.rows), c.name)
	}
	mark, err := c.numbers.decimalMark(s, from)
	sum := Sum{Name: c.name, Fractional: from.Fractional}
	sum.Ints, sum.Reals = c.numbers.finish(cmp.Or(mark, '.'), true)
	into.Sums = append(into.Sums, sum)
	return err
}

// describeFirst continues [firstEdge].
func (c *EdgeColumns) describeFirst() (text string) {
	if c.EdgeKeys != nil {
		text += ", key " + spellKey(c.EdgeKeys, c.KeyOf[0])
	}
	for _, sum := range c.Sums {
		text += ", " + sum.Name[len(spelling.SumPrefix):] + " " + spellFirst(sum.Ints, sum.Reals)
	}
	if c.Times != nil {
		text += ", time " + c.Times.Text(c.Times.Ticks[0])
	}
	return text
}
