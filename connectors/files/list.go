package files

import (
	"cmp"
	"context"
	"fmt"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// guide is a [storage.Receiver] that helps to read a file: it knows what is
// looked for, and takes the facts that only files have.
type guide interface {
	// NamesColumns reports whether cells include a column name that is looked for.
	NamesColumns(cells []string) bool
	// KnowsKey reports whether a cell is the key of a node that has been read.
	KnowsKey(cell string) bool
	// ExpectDecimalComma says that 1,234 is more likely a fraction than a thousand.
	ExpectDecimalComma()
	// DeclareUndirected says that each row stands for both directions.
	DeclareUndirected()
	// MalformedRow takes a row that has no usable values, and returns nil to skip it.
	MalformedRow(number int64, problem string) error
}

// unguided stands in for a receiver that is no [guide].
type unguided struct{}

func (unguided) NamesColumns([]string) bool { return false }
func (unguided) KnowsKey(string) bool       { return false }
func (unguided) ExpectDecimalComma()        {}
func (unguided) DeclareUndirected()         {}
func (unguided) MalformedRow(number int64, problem string) error {
	return fault.Input("row %d %s", number, problem)
}

func guideOf(into storage.Receiver) guide {
	if guide, ok := into.(guide); ok {
		return guide
	}
	return unguided{}
}

// list is one scan of a file.
type list struct {
	*source
	ctx     context.Context
	origin  string
	request storage.Request
	into    storage.Receiver
	guide   guide
	budget  storage.Budget

	wanted []int
	values []storage.Value
}

func (l *list) flag() string { return cmp.Or(l.request.Flag, "--edges") }

func (l *list) begin(columns []storage.Field, declared storage.Declared) (err error) {
	l.wanted, err = l.into.Begin(storage.Header{Origin: l.origin, Columns: columns, Declared: declared})
	l.values = make([]storage.Value, len(l.wanted))
	return err
}

// beginText starts a list whose columns are all text to be read by its spelling.
func (l *list) beginText(names []string, declared storage.Declared) error {
	columns := make([]storage.Field, len(names))
	for i, name := range names {
		columns[i] = storage.Field{Name: name, Untyped: true}
	}
	return l.begin(columns, declared)
}

// fill sets the values of a row from its cells. An empty or missing cell is null.
func (l *list) fill(cells [][]byte) {
	for i, position := range l.wanted {
		if value := &l.values[i]; position < len(cells) && len(cells[position]) > 0 {
			value.Kind, value.Text = storage.TextValue, cells[position]
		} else {
			value.Kind, value.Text = storage.NullValue, nil
		}
	}
}

func (l *list) send(number int64, cells [][]byte) error {
	l.fill(cells)
	return l.into.Row(number, l.values)
}

// clipped cuts text where it is already too long for a key.
func clipped(text []byte) []byte { return text[:min(len(text), 64<<10+1)] }

func lineError(origin string, number int64, format string, args ...any) error {
	return fault.Input("%s, line %d: %s", origin, number, fmt.Sprintf(format, args...))
}

// excerpt makes a file's text short, and safe to print on a terminal.
func excerpt[T string | []byte](text T) string {
	const length = 60
	if len(text) > length {
		return fmt.Sprintf("%.*q...", length-3, text)
	}
	return fmt.Sprintf("%q", text)
}
