package files

import (
	"bytes"
	"regexp"
	"slices"
)

// What ends a list and is no row of it, by its cells with a space between them.
var (
	endMark = regexp.MustCompile(`^(0( 0)+|-1( -1)*|END( END)*|EOF( EOF)*)$`)
	tally   = regexp.MustCompile(`(?i)^(?:(?:(?:grand )?total(?:s| rows| edges)?|sum|count|rows|edges) ?[:=]? (\d+)(?: [\d.,]+)*` +
		`|(\d+) (?:rows?|records?|lines?|edges?)(?: selected| in set)?\.?)$`)
)

// sendLastRow is sendTableRow for the row where a trailer would stand. One that
// counts the rows is passed over, and any other is a bad row.
func (l *list) sendLastRow(number int64, cells [][]byte, t *table) error {
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell []byte) bool { return len(cell) == 0 })
	text := bytes.Join(filled, []byte(" "))
	if l.header == withoutHeader || t.rows == 0 || len(filled) == 0 {
		return l.sendTableRow(number, cells, t)
	}
	t.endsInMark = endMark.Match(text)
	isKey := slices.ContainsFunc(filled, func(cell []byte) bool {
		return (t.endsInMark || !isNumber(string(cell))) && l.guide.KnowsKey(string(cell))
	})
	parts := tally.FindSubmatch(text)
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
	if parts == nil && !t.endsInMark {
		return l.sendTableRow(number, cells, t)
	}
	t.endsInMark = false
	return l.guide.MalformedRow(number, "is "+excerpt(text)+", which looks like a total or a mark for the end (if it is neither, move it up)")
}
