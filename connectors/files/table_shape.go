package files

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
)

type headerMode int

const (
	detectHeader headerMode = iota
	withHeader
	withoutHeader
)

func parseHeaderMode(name string) (headerMode, error) {
	switch strings.ToLower(name) {
	case "", "auto":
		return detectHeader, nil
	case "yes", "true":
		return withHeader, nil
	case "no", "false":
		return withoutHeader, nil
	}
	return 0, fault.Input("--header %q is not known; give auto, yes or no", name)
}

// tableShape says where the rows of a text file or a sheet start, and what columns they
// have.
type tableShape struct {
	// names has an entry for each column, which is empty if there is no header.
	names    []string
	named    bool
	width    int
	firstRow int64
	// countLine is nil unless the first row may count the others.
	countLine *countLine
	// mayBeAdjacency is set if a long row may be a node with several neighbours.
	mayBeAdjacency bool

	// rows counts the rows read so far. hasEndMarker is set if the last of them may also
	// be an end marker, such as "0 0".
	rows         int64
	hasEndMarker bool
}

func newTableShape(names []string, named bool, firstRow int64) *tableShape {
	return &tableShape{names: names, named: named, width: len(names), firstRow: firstRow}
}

// describe continues the description of a format.
func (t *tableShape) describe() string {
	switch {
	case slices.ContainsFunc(t.names, func(name string) bool { return name != "" }):
		return ", with header"
	case t.countLine != nil && t.countLine.widthDiffers:
		return ", below a line of counts"
	}
	return ", no header"
}

// findTable skips any title, and finds the header if there is one.
func (l *listReader) findTable(s sample) (*tableShape, error) {
	if len(s.rows) == 0 {
		return l.emptyTable(s), nil
	}
	if l.header == withoutHeader {
		width := s.usualWidth(0)
		if l.findCountLine(s.rows) != nil {
			width = max(width, len(s.rows[0].cells)) // the user says that this line is a row
		}
		return newTableShape(make([]string, width), false, 0), nil
	}
	top := l.skipTitle(s)
	first, rest := s.rows[top], s.rows[top+1:]
	named := l.receiver.NamesColumns(first.cells)
	if !named && top == 0 && len(s.comment) == s.usualWidth(0) && l.receiver.NamesColumns(s.comment) {
		return newTableShape(s.comment, true, first.number), nil
	}
	kind := headerRow
	if l.header == detectHeader {
		kind = l.classifyRow(first, rest, s.spaced)
	}
	counts := l.findCountLine(s.rows[top:])
	switch {
	case counts != nil && l.header == withHeader:
		// The user says that this line of numbers is a header. The numbers may be column
		// names, such as years, so they are kept as names. But a later row that repeats them
		// is data, not a repeated header.
		names := make([]string, s.usualWidth(len(s.rows)-len(counts.rest)))
		copy(names, counts.cells)
		return newTableShape(names, false, counts.last+1), nil
	case kind == headerRow:
		names := first.cells
		if hasRowNames(first, rest) {
			names = append([]string{""}, names...)
		}
		return newTableShape(names, true, first.last+1), nil
	case kind == dataRow:
		width, firstRow := s.usualWidth(top), first.number
		if counts != nil && counts.widthDiffers {
			width, firstRow = len(counts.rest[0].cells), counts.last+1
			l.noteCountLine(counts)
		}
		t := newTableShape(make([]string, width), false, firstRow)
		t.countLine = counts
		return t, nil
	default:
		return nil, fault.Input("cannot tell whether row %d of %s, %s, is a header; add --header yes or --header no",
			first.number, l.origin, excerpt(strings.Join(first.cells, ", ")))
	}
}

// emptyTable returns the shape of a file with no rows. It has no columns, unless a
// comment names them.
func (l *listReader) emptyTable(s sample) *tableShape {
	if l.receiver.NamesColumns(s.comment) {
		return newTableShape(s.comment, true, 0)
	}
	return newTableShape(nil, false, 0)
}

// hasRowNames recognises the output of R's write.table, whose first column holds row
// numbers and has no name in the header.
func hasRowNames(header record, rest []record) bool {
	for i, r := range rest[:min(len(rest), dialectRows)] {
		if len(r.cells) != len(header.cells)+1 || r.cells[0] != strconv.Itoa(i+1) || r.cells[len(header.cells)] == "" {
			return false
		}
	}
	return len(rest) > 1 && len(header.cells) > 1
}

// isHeader reports whether cells repeat the header, as happens in concatenated files.
func (t *tableShape) isHeader(cells [][]byte) bool {
	return t.named && slices.EqualFunc(cells, t.names, func(cell []byte, name string) bool { return string(cell) == name })
}

// sendTableRow sends a row, unless it is blank or a repeated header. A row with too many
// cells is malformed, since its values may have shifted into the wrong columns.
func (l *listReader) sendTableRow(number int64, cells [][]byte, t *tableShape) error {
	if allEmpty(cells) || t.isHeader(cells) {
		return nil
	}
	if t.rows++; len(cells) > t.width && !allEmpty(cells[t.width:]) {
		hint := "a cell with the separator in it needs quotes; --delimiter names another"
		if t.mayBeAdjacency {
			hint += "; if a row is a node and its neighbours, add --input-format adjacency"
		}
		return l.receiver.MalformedRow(number, fmt.Sprintf("has %d cells where the table has %d (%s)", len(cells), t.width, hint))
	}
	return l.send(number, cells)
}
