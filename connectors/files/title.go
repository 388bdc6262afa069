package files

import "slices"

// maxTitleRows bounds the rows above a header that are passed over.
const maxTitleRows = 20

// skipTitle returns the index of the header, or of the first row of data. A row
// that may be data with a cell missing is never passed over.
func (l *list) skipTitle(s sample) int {
	if header, found := l.findNamedHeader(s); found {
		return header
	}
	top := 0
	for top < min(len(s.rows)-1, maxTitleRows) && l.mayBeTitle(s, s.rows[top]) {
		top++
	}
	wordsOverNumbers := mostly(valuesOf(s.lowerHalf(), 0), isNumber)
	if top == 0 || wordsOverNumbers || s.gapAbove(top) || l.header == withHeader ||
		l.judgeRow(s.rows[top], s.rows[top+1:], s.spaced) != isData {
		return top
	}
	return 0
}

// findNamedHeader looks for known column names with no row of data above them.
func (l *list) findNamedHeader(s sample) (index int, found bool) {
	width := s.usualWidth(0)
	for i, header := range s.rows[:min(len(s.rows), maxTitleRows+1)] {
		rest := s.rows[i+1:]
		wideEnough := len(header.cells) == width || !s.spaced && header.filled() > 1 || hasRowNames(header, rest)
		if !wideEnough || !l.guide.NamesColumns(header.cells) {
			continue
		}
		isRow := func(r record) bool {
			return r.filled() == header.filled() && (judgeByNumbers(r, rest) == isData || l.recurs(r, rest))
		}
		return i, i == 0 || l.judgeRow(header, rest, s.spaced) == isHeader && (s.gapAbove(i) || !slices.ContainsFunc(s.rows[:i], isRow))
	}
	return 0, false
}

// gapAbove reports whether a blank line or a comment sets a row off from the one before.
func (s *sample) gapAbove(index int) bool { return s.rows[index].number > s.rows[index-1].last+1 }

// mayBeTitle reports whether a row has no key in it, and not the cells of the table.
func (l *list) mayBeTitle(s sample, r record) bool {
	width, usual := s.usualWidth(0), s.rows[len(s.rows)-1].filled()
	switch {
	case slices.ContainsFunc(r.cells, l.guide.KnowsKey):
		return false
	case s.spaced:
		return len(r.cells) != width && !isNumber(r.cells[0])
	}
	return !slices.ContainsFunc(r.cells, isNumber) && r.filled() < usual && (r.filled() == 1 || len(r.cells) < width)
}
