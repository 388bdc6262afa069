package files

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// dialect is one way to split a file into cells, with the sample of rows that results.
type dialect struct {
	delimiter byte
	// keyPrefixes holds those of the comment characters # and % that start keys in this
	// file, as in a graph of hashtags.
	keyPrefixes string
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
	return strings.IndexByte(d.keyPrefixes, line[0]) < 0 || !isHashtag(line)
}

var rowCountOrFence = regexp.MustCompile(`^(\(\d+ rows?( affected)?\)|\x60{3}\w*)\s*$`)

// isDecoration reports whether a line is a horizontal rule, a row count or a code fence,
// such as SQL shells and Markdown put around a table.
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

// isHashtag reports whether text is # or % followed directly by a word.
func isHashtag(text []byte) bool {
	return len(text) > 1 && (text[0] == '#' || text[0] == '%') && (text[1] >= '0' && text[1] != ';' && text[1] != '=' && text[1] != '|')
}

// isDefiniteComment reports whether a line is a comment even in a file whose keys may be
// hashtags.
func isDefiniteComment(line []byte) bool { return isComment(line) && !isHashtag(line) }

// mayBeRow reports whether a line that looks like a comment might be a row whose first
// key starts with # or %.
func (d *dialect) mayBeRow(line []byte, width int) bool {
	if !isHashtag(line) || d.delimiter == blanks || d.delimiter == noDelimiter {
		return false
	}
	cells := d.cellsOf(line)
	// Prose has a space after its commas.
	return len(cells) == width && !bytes.Contains(line, []byte{d.delimiter, ' '})
}

// cellsOf splits a single line into cells. It returns nil if a quote is left open.
func (d *dialect) cellsOf(line []byte) [][]byte {
	row := splitter{lineReader: newBlockReader("", line, 0), delimiter: d.delimiter}
	row.rest = nil // no further line can close a quote
	if row.split(line) != nil {
		return nil
	}
	return row.cells
}

// dropNonColumns removes the cells of a blank-separated row that are not columns: an
// arrow between the keys, a trailing comment, or the dictionary of attributes that
// NetworkX writes.
func (d *dialect) dropNonColumns(cells [][]byte) [][]byte {
	if len(cells) > 2 && (string(cells[1]) == "->" || string(cells[1]) == "--") {
		cells = slices.Delete(cells, 1, 2)
	}
	for i, cell := range cells {
		if i > 0 && (string(cell) == "#" || string(cell) == "%") || i > 1 && len(cell) > 0 &&
			(cell[0] == '{' || isComment(cell) && strings.IndexByte(d.keyPrefixes, cell[0]) < 0) {
			return cells[:i]
		}
	}
	return cells
}

// readSample splits at most limit rows of a block.
func (d *dialect) readSample(text *lineReader, limit int) {
	d.sample = sample{spaced: d.delimiter == blanks}
	row := &splitter{lineReader: text, delimiter: d.delimiter}
	for d.sample.needsMore(limit) {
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
			// The block may end inside a quoted cell, which is not an error. If the quote is
			// never closed, reading the whole file will report it.
			row.strayQuotes++
			d.sample.add(number, number, bytes.Split(line, []byte{d.delimiter}))
			break
		}
		if d.delimiter == blanks {
			row.cells = d.dropNonColumns(row.cells)
		}
		d.sample.add(number, row.number, row.cells)
	}
	d.strayQuotes = row.strayQuotes
}

// findKeyPrefixes decides whether # and % start keys rather than comments in this file.
// One does if a hashtag with it stands in the second column, where no comment can start,
// or is a known key, or starts every row after the first.
func (d *dialect) findKeyPrefixes(text *lineReader, knowsKey func(string) bool) {
	var rows [][][]byte
	for len(rows) < dialectRows {
		line := firstLine(text, isDefiniteComment)
		if line == nil {
			break
		}
		rows = append(rows, d.cellsOf(line))
	}
	for _, mark := range []byte("#%") {
		tagged := func(cells [][]byte, column int) bool {
			return column < len(cells) && isHashtag(cells[column]) && cells[column][0] == mark && !spreadsheetError.Match(cells[column])
		}
		proves := func(cells [][]byte) bool { return tagged(cells, 1) || tagged(cells, 0) && knowsKey(string(cells[0])) }
		untagged := func(cells [][]byte) bool { return !tagged(cells, 0) || len(cells) < 2 || len(cells) != len(rows[0]) }
		if slices.ContainsFunc(rows, proves) || len(rows) > 2 && !slices.ContainsFunc(rows[1:], untagged) {
			d.keyPrefixes += string(mark)
		}
	}
}
