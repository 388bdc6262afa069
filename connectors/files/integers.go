package files

import (
	"slices"
	"strconv"

	"github.com/graphdist/graphdist/internal/storage"
)

// sendIntegerRows is the fast path for rows of plain integers, which most large lists
// consist of. It sends the block's next lines, and stops at the first that is not
// exactly one integer for each column.
func (l *listReader) sendIntegerRows(text *splitter, t *tableShape, cells []int64) error {
	for {
		length := readIntegerRow(text.rest, text.delimiter, cells)
		if length == 0 {
			return nil
		}
		text.rest = text.rest[length:]
		text.number++
		t.rows++
		for i, position := range l.wanted {
			l.values[i].Kind, l.values[i].Int = storage.IntValue, cells[position]
		}
		if err := l.into.Row(text.number, l.values); err != nil {
			return err
		}
	}
}

func isIntegerRow(r record) bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { _, whole := parseCount(cell); return !whole })
}

// readIntegerRow parses the first line of text into cells, and returns the line's
// length. It returns 0 if the line is not a row of plain integers. It also does so for a
// row of zeros, which may be an end marker.
func readIntegerRow(text []byte, delimiter byte, cells []int64) (length int) {
	const mostDigits = 18 // any more might overflow
	var nonzero int64
	for i := range cells {
		start, value := length, int64(0)
		for ; length < len(text) && text[length]-'0' <= 9; length++ {
			value = 10*value + int64(text[length]-'0')
		}
		if digits := length - start; digits == 0 || digits > mostDigits || digits > 1 && text[start] == '0' || length == len(text) {
			return 0
		}
		cells[i], nonzero = value, nonzero|value
		if after := text[length]; i < len(cells)-1 {
			if after != delimiter && (after != '\t' || delimiter != blanks) {
				return 0
			}
			length++
		}
	}
	if text[length] == '\r' && length+1 < len(text) {
		length++
	}
	if text[length] != '\n' || nonzero == 0 {
		return 0
	}
	return length + 1
}

// parseCount parses a count or a node's number. A value too large for an int64 is past
// every limit anyway, so it is clamped to the largest int64.
func parseCount[T string | []byte](cell T) (count int64, ok bool) {
	const largest = 1<<63 - 1
	for i := range len(cell) {
		digit := cell[i] - '0'
		if digit > 9 {
			return 0, false
		}
		if count > (largest-9)/10 {
			count = largest
		} else {
			count = 10*count + int64(digit)
		}
	}
	return count, len(cell) > 0
}

// parseCounts reads cells that must all be counts.
func parseCounts[T string | []byte](cells []T) (counts []int64, ok bool) {
	for _, cell := range cells {
		count, ok := parseCount(cell)
		if !ok {
			return nil, false
		}
		counts = append(counts, count)
	}
	return counts, true
}

func formatCount(count int64) string { return strconv.FormatInt(count, 10) }
