package files

import (
	"bytes"
	"regexp"
	"slices"
)

// These match trailers: last lines that are not rows of the list. They are applied to
// the line's non-empty cells, joined by spaces.
var (
	endMarker = regexp.MustCompile(`^(0( 0)+|-1( -1)*|END( END)*|EOF( EOF)*)$`)
	totalLine = regexp.MustCompile(`(?i)^(?:(?:(?:grand )?total(?:s| rows| edges)?|sum|count|rows|edges) ?[:=]? (\d+)(?: [\d.,]+)*` +
		`|(\d+) (?:rows?|records?|lines?|edges?)(?: selected| in set)?\.?)$`)
)

// sendLastRow is sendTableRow for the last row, which may be a trailer. A trailer that
// gives the correct number of rows is skipped, and any other is a malformed row. A row
// with a known key is never a trailer.
func (l *listReader) sendLastRow(number int64, cells [][]byte, t *tableShape) error {
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell []byte) bool { return len(cell) == 0 })
	text := bytes.Join(filled, []byte(" "))
	if l.header == withoutHeader || t.rows == 0 || len(filled) == 0 {
		return l.sendTableRow(number, cells, t)
	}
	t.hasEndMarker = endMarker.Match(text)
	isKey := slices.ContainsFunc(filled, func(cell []byte) bool {
		return (t.hasEndMarker || !isNumber(string(cell))) && l.receiver.KnowsKey(string(cell))
	})
	parts := totalLine.FindSubmatch(text)
	var counted []byte
	switch {
	case isKey:
		return l.sendTableRow(number, cells, t)
	case parts != nil:
		counted = slices.Concat(parts[1:]...)
	case len(cells) == 1 && t.width > 1:
		counted = text
	}
	if rows, ok := parseCount(counted); ok && rows == t.rows {
		return nil
	}
	if parts == nil && !t.hasEndMarker {
		return l.sendTableRow(number, cells, t)
	}
	t.hasEndMarker = false
	return l.receiver.MalformedRow(number, "is "+excerpt(text)+", which looks like a total or a mark for the end (if it is neither, move it up)")
}
