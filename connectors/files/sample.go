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
		s.bytes += stringHeader + len(clipped(cell))
	}
}

// wants reports whether the sample is short of so many rows. Very wide ones end it early.
func (s *sample) wants(rows int) bool {
	const enoughBytes, fewestRows = 4 << 20, 3
	return len(s.rows) < rows && (s.bytes < enoughBytes || len(s.rows) < fewestRows)
}

func allEmpty(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return len(cell) > 0 })
}

func copyCells(cells [][]byte) []string {
	copied := make([]string, len(cells))
	for i, cell := range cells {
		copied[i] = string(clipped(cell))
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

// lowerHalf returns rows that are past any title and header.
func (s *sample) lowerHalf() []record { return s.rows[len(s.rows)/2:] }

// usualWidth returns the commonest number of cells from a row on, which is one
// only if no row has more. On a tie the later rows win, since titles come first.
func (s *sample) usualWidth(from int) int {
	rows, usual := map[int]int{}, 0
	for _, r := range s.rows[from:] {
		if rows[len(r.cells)]++; usual <= 1 || isDivided(r) && rows[len(r.cells)] >= rows[usual] {
			usual = len(r.cells)
		}
	}
	return usual
}

// valuesOf returns the first cells of a column that are not null.
func valuesOf(rows []record, column int) (values []string) {
	for _, r := range rows[:min(len(rows), dialectRows)] {
		if cell := r.cell(column); cell != "" {
			values = append(values, cell)
		}
	}
	return values
}

// columnIsNumeric looks at the rows from a line's number on.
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

// mostly reports whether there are items, and something holds for nine in ten.
func mostly[T any](items []T, holds func(T) bool) bool {
	return len(items) > 0 && 10*count(items, holds) >= 9*len(items)
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
