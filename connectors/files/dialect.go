package files

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// dialect is one way to read a file, with the sample that it gives.
type dialect struct {
	delimiter byte
	// keyMarks holds those of # and % that start keys in this file, as hashtags do.
	keyMarks    string
	sample      sample
	strayQuotes int
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)`)

func (d *dialect) isComment(line []byte) bool {
	if d.delimiter == '\t' && len(line) > 0 && line[0] == '\t' || !isComment(line) {
		return false
	}
	if line = skipBlanks(line); spreadsheetError.Match(line) {
		return false
	}
	return strings.IndexByte(d.keyMarks, line[0]) < 0 || !isTag(line)
}

var rowCountOrFence = regexp.MustCompile(`^(\(\d+ rows?( affected)?\)|\x60{3}\w*)\s*$`)

// isDecoration knows the rules, row counts and fences that SQL shells and
// Markdown put round a table.
func isDecoration(line []byte) bool {
	if len(line) == 0 {
		return false
	}
	switch line[0] {
	case '(', '`':
		return rowCountOrFence.Match(line)
	case '-', '+', '|':
		return bytes.Contains(line, []byte("---")) && len(bytes.Trim(line, "-+|:, \t")) == 0
	}
	return false
}

// isTag reports whether text is a comment mark with a word right behind it.
func isTag(text []byte) bool {
	return len(text) > 1 && (text[0] == '#' || text[0] == '%') && (text[1] >= '0' && text[1] != ';' && text[1] != '=' && text[1] != '|')
}

// isRemark reports whether a line is a comment even where keys may be tags.
func isRemark(line []byte) bool { return isComment(line) && !isTag(line) }

// mayBeRow reports whether a comment might be a row whose first key has a mark.
func (d *dialect) mayBeRow(line []byte, width int) bool {
	if !isTag(line) || d.delimiter == blanks || d.delimiter == undivided {
		return false
	}
	cells := d.cellsOf(line)
	// Prose has a space after its commas.
	return len(cells) == width && !bytes.Contains(line, []byte{d.delimiter, ' '})
}

// cellsOf splits a line by itself, and gives nothing if its quotes are unclosed.
func (d *dialect) cellsOf(line []byte) [][]byte {
	row := splitter{lines: linesOf("", line, 0), delimiter: d.delimiter}
	row.rest = nil // no further line can close a quote
	if row.split(line) != nil {
		return nil
	}
	return row.cells
}

// withoutRemark drops what is no column in a blank-separated row: an arrow, a
// comment, or the dictionary of attributes that NetworkX writes.
func (d *dialect) withoutRemark(cells [][]byte) [][]byte {
	if len(cells) > 2 && (string(cells[1]) == "->" || string(cells[1]) == "--") {
		cells = slices.Delete(cells, 1, 2)
	}
	for i, cell := range cells {
		if i > 0 && (string(cell) == "#" || string(cell) == "%") || i > 1 && len(cell) > 0 &&
			(cell[0] == '{' || isComment(cell) && strings.IndexByte(d.keyMarks, cell[0]) < 0) {
			return cells[:i]
		}
	}
	return cells
}

// readSample splits at most limit rows of a block.
func (d *dialect) readSample(text *lines, limit int) {
	d.sample = sample{spaced: d.delimiter == blanks}
	row := &splitter{lines: text, delimiter: d.delimiter}
	for d.sample.wants(limit) {
		line, found := row.nextRow()
		if !found {
			break
		}
		number := row.number
		if isDecoration(line) {
			continue
		}
		if d.isComment(line) {
			if len(d.sample.rows) == 0 {
				d.sample.comment = copyCells(d.cellsOf(bytes.TrimLeft(skipBlanks(line), "#% ")))
			}
			continue
		}
		if row.split(line) != nil {
			// The block may end inside quotes. If the file does too, reading it will say so.
			row.strayQuotes++
			d.sample.add(number, number, bytes.Split(line, []byte{d.delimiter}))
			break
		}
		if d.delimiter == blanks {
			row.cells = d.withoutRemark(row.cells)
		}
		d.sample.add(number, row.number, row.cells)
	}
	d.strayQuotes = row.strayQuotes
}

// findKeyMarks takes a mark as the start of keys if a tag stands in the second
// column, where no comment can, or is a known key, or starts every row after the first.
func (d *dialect) findKeyMarks(text *lines, knowsKey func(string) bool) {
	var rows [][][]byte
	for len(rows) < dialectRows {
		line := firstLine(text, isRemark)
		if line == nil {
			break
		}
		rows = append(rows, d.cellsOf(line))
	}
	for _, mark := range []byte("#%") {
		tagged := func(cells [][]byte, column int) bool {
			return column < len(cells) && isTag(cells[column]) && cells[column][0] == mark && !spreadsheetError.Match(cells[column])
		}
		proves := func(cells [][]byte) bool { return tagged(cells, 1) || tagged(cells, 0) && knowsKey(string(cells[0])) }
		untagged := func(cells [][]byte) bool { return !tagged(cells, 0) || len(cells) < 2 || len(cells) != len(rows[0]) }
		if slices.ContainsFunc(rows, proves) || len(rows) > 2 && !slices.ContainsFunc(rows[1:], untagged) {
			d.keyMarks += string(mark)
		}
	}
}
