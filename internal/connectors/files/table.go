package files

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
)

// maxTitleRows bounds the rows above a header that are passed over.
const maxTitleRows = 20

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
	switch verdict {
	case isHeader:
		names := first.cells
		if hasRowNames(first, rest) {
			names = append([]string{""}, names...)
		}
		return newTable(names, true, first.last+1), nil
	case isData:
		if isLineOfCounts(first, rest) {
			return newTable(make([]string, len(rest[0].cells)), false, first.last+1),
				l.guide.MalformedRow(first.number, "is shorter than all the others, like a line of counts (if it is an edge, add --header no)")
		}
		return newTable(make([]string, s.usualWidth(top)), false, first.number), nil
	default:
		return nil, fault.Input("cannot tell whether row %d of %s, %s, is a header; add --header yes or --header no",
			first.number, l.origin, excerpt(strings.Join(first.cells, ", ")))
	}
}

func isLineOfCounts(first record, rest []record) bool {
	return len(rest) > 1 && len(first.cells) == 2 && len(rest[0].cells) > 2 && startsWithNumbers(first) &&
		!slices.ContainsFunc(rest, func(r record) bool { return len(r.cells) != len(rest[0].cells) })
}

// emptyTable has no columns, unless a comment names them.
func (l *list) emptyTable(s sample) *table {
	if l.guide.NamesColumns(s.comment) {
		return newTable(s.comment, true, 0)
	}
	return newTable(nil, false, 0)
}

// skipTitle returns the index of the header, or of the first row of data.
func (l *list) skipTitle(s sample) int {
	width := s.usualWidth(0)
	body := s.lowerHalf()
	for top, r := range s.rows[:min(len(s.rows)-1, maxTitleRows)] {
		named := l.guide.NamesColumns(r.cells) && (len(r.cells) == width || !s.spaced && r.filled() > 1 || hasRowNames(r, s.rows[top+1:]))
		switch {
		case named:
			return top
		case l.namedHeaderBelow(s, top, width):
		case !l.mayBeTitle(r, body, width, s.spaced):
			return l.afterTitle(s, top, body)
		}
	}
	last := min(len(s.rows)-1, maxTitleRows)
	if l.guide.NamesColumns(s.rows[last].cells) {
		return last
	}
	return l.afterTitle(s, last, body)
}

// afterTitle returns top unless the short rows above it may be rows of data with
// a cell missing, which must not vanish.
func (l *list) afterTitle(s sample, top int, body []record) int {
	if top == 0 || mostly(valuesOf(body, 0), isNumber) || l.header == withHeader ||
		s.rows[top].number > s.rows[top-1].last+1 || l.judgeRow(s.rows[top], s.rows[top+1:], s.spaced) != isData {
		return top
	}
	return 0
}

// mayBeTitle reports whether a row is too short to belong to the table, or is prose.
func (l *list) mayBeTitle(r record, body []record, width int, spaced bool) bool {
	switch {
	case isNumber(r.cells[0]) || l.guide.KnowsKey(r.cells[0]):
		return false
	case spaced:
		return len(r.cells) != width
	}
	return r.filled() < min(2, body[len(body)-1].filled()) || len(r.cells) < width && r.filled() < body[len(body)-1].filled()
}

// namedHeaderBelow reports whether a header with known names follows closely,
// and none of the rows down to it could be data.
func (l *list) namedHeaderBelow(s sample, top, width int) bool {
	for below := top + 1; below < min(len(s.rows), maxTitleRows+1); below++ {
		header := s.rows[below]
		if len(header.cells) < width && len(header.cells) < 2 || s.spaced && len(header.cells) != width || !l.guide.NamesColumns(header.cells) {
			continue
		}
		r, rest := s.rows[top], s.rows[below+1:]
		if l.judgeRow(header, rest, s.spaced) != isHeader {
			return false
		}
		return r.filled() != header.filled() || header.number > s.rows[below-1].last+1 || !l.fitsAmong(r, rest)
	}
	return false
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
	if len(cells) > t.width && !allEmpty(cells[t.width:]) {
		return l.guide.MalformedRow(number, fmt.Sprintf(
			"has %d cells where the table has %d (a cell with the separator in it needs quotes; --delimiter names another)", len(cells), t.width))
	}
	return l.send(number, cells)
}
