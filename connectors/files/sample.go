package files

import (
	"regexp"
	"slices"
)

// sample holds the first rows of a text file or a sheet, without blank ones.
type sample struct {
	rows []record
	// comment holds the cells of the last comment above the rows.
	comment []string
	// spaced is set if blanks separate the cells.
	spaced bool
	// bytes is the memory that the rows take.
	bytes int
}

// record is a row of a sample.
type record struct {
	// number and last are the lines on which the row starts and ends.
	number, last int64
	cells        []string
}

func (s *sample) add(number, last int64, cells [][]byte) {
	const stringHeader = 16
	if allEmpty(cells) {
		return
	}
	s.rows = append(s.rows, record{number, last, copyCells(cells)})
	for _, cell := range cells {
		s.bytes += stringHeader + len(truncateCell(cell))
	}
}

// needsMore reports whether the sample has fewer than so many rows. A sample of very
// wide rows is complete sooner, to bound its memory.
func (s *sample) needsMore(rows int) bool {
	const enoughBytes, fewestRows = 4 << 20, 3
	return len(s.rows) < rows && (s.bytes < enoughBytes || len(s.rows) < fewestRows)
}

func allEmpty(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return len(cell) > 0 })
}

func copyCells(cells [][]byte) []string {
	copied := make([]string, len(cells))
	for i, cell := range cells {
		copied[i] = string(truncateCell(cell))
	}
	return copied
}

func (r record) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func (r record) filled() int { return count(r.cells, func(cell string) bool { return cell != "" }) }

// lowerHalf returns the second half of the rows, which should be below any title and
// header.
func (s *sample) lowerHalf() []record { return s.rows[len(s.rows)/2:] }

// usualWidth returns the most common number of cells in the rows from the given index
// on. Rows of one cell count only if no row has more. On a tie the later rows win, since
// titles come first.
func (s *sample) usualWidth(from int) int {
	rows, usual := map[int]int{}, 0
	for _, r := range s.rows[from:] {
		if rows[len(r.cells)]++; usual <= 1 || hasSeveralCells(r) && rows[len(r.cells)] >= rows[usual] {
			usual = len(r.cells)
		}
	}
	return usual
}

// valuesOf returns a column's non-empty cells in the first dialectRows rows.
func valuesOf(rows []record, column int) (values []string) {
	for _, r := range rows[:min(len(rows), dialectRows)] {
		if cell := r.cell(column); cell != "" {
			values = append(values, cell)
		}
	}
	return values
}

// columnIsNumeric reports whether a column is mostly numbers, from the given line number
// on.
func (s *sample) columnIsNumeric(column int, from int64) bool {
	first := count(s.rows, func(r record) bool { return r.number < from })
	return mostly(valuesOf(s.rows[first:], column), isNumber)
}

var numberPattern = regexp.MustCompile(`^[+-]?[.,]?\d[\d.,]*([eE][+-]?\d+)?$`)

func isNumber(cell string) bool { return numberPattern.MatchString(cell) }

func count[T any](items []T, holds func(T) bool) (n int) {
	for _, item := range items {
		n += oneIf(holds(item))
	}
	return n
}

// mostly reports whether at least nine in ten items satisfy a condition. It is false if
// there are no items.
func mostly[T any](items []T, holds func(T) bool) bool {
	return len(items) > 0 && 10*count(items, holds) >= 9*len(items)
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
