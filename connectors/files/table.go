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

// table says where the rows of a text file or a sheet start, and what they hold.
type table struct {
	// names has an entry for each column, which is empty if there is no header.
	names    []string
	named    bool
	width    int
	firstRow int64
	// countLine is nil unless the first row may count the others.
	countLine *countLine

	// rows counts those read so far, of which the last may also be a mark for the end.
	rows       int64
	endsInMark bool
}

func newTable(names []string, named bool, firstRow int64) *table {
	return &table{names: names, named: named, width: len(names), firstRow: firstRow}
}

// findTable passes over a title, and finds the header if there is one.
func (l *list) findTable(s sample) (*table, error) {
	if len(s.rows) == 0 {
		return l.emptyTable(s), nil
	}
	if l.header == withoutHeader {
		return newTable(make([]string, s.usualWidth(0)), false, 0), nil
	}
	top := l.skipTitle(s)
	first, rest := s.rows[top], s.rows[top+1:]
	named := l.guide.NamesColumns(first.cells)
	if !named && top == 0 && len(s.comment) == s.usualWidth(0) && l.guide.NamesColumns(s.comment) {
		return newTable(s.comment, true, first.number), nil
	}
	verdict := isHeader
	if l.header == detectHeader {
		verdict = l.judgeRow(first, rest, s.spaced)
	}
	counts := l.findCountLine(s.rows[top:])
	switch {
	case counts != nil && l.header == withHeader:
		// The numbers may still be names, such as years, but a row that repeats them is a row.
		names := make([]string, s.usualWidth(len(s.rows)-len(counts.rest)))
		copy(names, counts.cells)
		return newTable(names, false, counts.last+1), nil
	case verdict == isHeader:
		names := first.cells
		if hasRowNames(first, rest) {
			names = append([]string{""}, names...)
		}
		return newTable(names, true, first.last+1), nil
	case verdict == isData:
		width, firstRow := s.usualWidth(top), first.number
		if counts != nil && counts.misfit {
			width, firstRow = len(counts.rest[0].cells), counts.last+1
		}
		t := newTable(make([]string, width), false, firstRow)
		t.countLine = counts
		return t, nil
	default:
		return nil, fault.Input("cannot tell whether row %d of %s, %s, is a header; add --header yes or --header no",
			first.number, l.origin, excerpt(strings.Join(first.cells, ", ")))
	}
}

// emptyTable has no columns, unless a comment names them.
func (l *list) emptyTable(s sample) *table {
	if l.guide.NamesColumns(s.comment) {
		return newTable(s.comment, true, 0)
	}
	return newTable(nil, false, 0)
}

// hasRowNames knows R's write.table, whose header lacks a name for the row numbers.
func hasRowNames(header record, rest []record) bool {
	for i, r := range rest[:min(len(rest), dialectRows)] {
		if len(r.cells) != len(header.cells)+1 || r.cells[0] != strconv.Itoa(i+1) || r.cells[len(header.cells)] == "" {
			return false
		}
	}
	return len(rest) > 1 && len(header.cells) > 1
}

// isHeader knows the header when it comes again, as in files joined end to end.
func (t *table) isHeader(cells [][]byte) bool {
	return t.named && slices.EqualFunc(cells, t.names, func(cell []byte, name string) bool { return string(cell) == name })
}

// sendTableRow passes over blank rows, and refuses those whose cells may have shifted.
func (l *list) sendTableRow(number int64, cells [][]byte, t *table) error {
	if allEmpty(cells) || t.isHeader(cells) {
		return nil
	}
	if t.rows++; len(cells) > t.width && !allEmpty(cells[t.width:]) {
		return l.guide.MalformedRow(number, fmt.Sprintf(
			"has %d cells where the table has %d (a cell with the separator in it needs quotes; --delimiter names another)", len(cells), t.width))
	}
	return l.send(number, cells)
}
