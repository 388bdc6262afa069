package files

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// Rows that are looked at to tell the delimiter, and then the header.
const (
	dialectRows = 200
	sampleRows  = 20_000
)

var delimiters = []struct {
	name  string
	value byte
}{{"tab", '\t'}, {"semicolon", ';'}, {"pipe", '|'}, {"comma", ','}, {"space", blanks}}

// parseDelimiter returns 0 for one that is to be detected.
func parseDelimiter(name string) (byte, error) {
	lower := strings.ToLower(name)
	for _, delimiter := range delimiters {
		if strings.TrimSuffix(lower, "s") == delimiter.name || name == string(delimiter.value) {
			return delimiter.value, nil
		}
	}
	switch {
	case name == "", lower == "auto":
		return 0, nil
	case name == `\t`:
		return '\t', nil
	case lower == "whitespace":
		return blanks, nil
	case len(name) == 1 && name[0] <= unicode.MaxASCII && !strings.ContainsAny(name, "\"\r\n\x00"):
		return name[0], nil
	}
	return 0, fault.Input("--delimiter %q cannot separate columns; give comma, semicolon, tab, pipe, space or one ASCII character", name)
}

func delimiterName(value byte) string {
	for _, delimiter := range delimiters {
		if delimiter.value == value {
			return delimiter.name
		}
	}
	return excerpt([]byte{value})
}

// chooseDialect reads the sample with the given delimiter, or with the one that suits it.
func (l *list) chooseDialect(text *lines, delimiter byte) (*dialect, error) {
	try := func(delimiter byte, rows int) *dialect {
		d := &dialect{delimiter: delimiter}
		d.findKeyMarks(text.peek(), l.guide.KnowsKey)
		d.readSample(text.peek(), rows)
		return d
	}
	if delimiter != 0 {
		return try(delimiter, sampleRows), nil
	}
	var rivals []*dialect
	for _, delimiter := range delimiters {
		if d := try(delimiter.value, dialectRows); d.divides() {
			rivals = append(rivals, d)
		}
	}
	if l.request.Role == storage.NodeList {
		whole := try(undivided, dialectRows)
		rivals = slices.DeleteFunc(rivals, func(d *dialect) bool { return !l.dividesNodes(d, whole) })
	}
	switch rivals = l.narrow(rivals); len(rivals) {
	case 0:
		return try(undivided, sampleRows), nil
	case 1:
		return try(rivals[0].delimiter, sampleRows), nil
	}
	a, b := delimiterName(rivals[0].delimiter), delimiterName(rivals[1].delimiter)
	return nil, fault.Input("the columns of %s may be separated by %ss or by %ss; add --delimiter %s or --delimiter %s", l.origin, a, b, a, b)
}

// divides reports whether most rows have several cells, from the first that does.
func (d *dialect) divides() bool {
	body := d.body()
	return len(body) > 0 && len(d.sample.rows)-len(body) <= maxTitleRows && 2*count(body, isDivided) >= len(body)
}

func isDivided(r record) bool { return len(r.cells) > 1 }

// body returns the rows from the first that has several cells.
func (d *dialect) body() []record {
	if first := slices.IndexFunc(d.sample.rows, isDivided); first >= 0 {
		return d.sample.rows[first:]
	}
	return nil
}

// dividesNodes reports whether a node list has several columns, rather than one
// of names such as "Baker Street" or "Smith, John".
func (l *list) dividesNodes(d, whole *dialect) bool {
	known := func(r record) bool { return l.guide.KnowsKey(r.cells[0]) }
	switch {
	case count(whole.sample.rows, known) > count(d.sample.rows, known):
		return false
	case slices.ContainsFunc(d.sample.rows, func(r record) bool { return isDivided(r) && known(r) }):
		return true
	}
	return d.delimiter != blanks && (l.hasNamedHeader(d) || mostly(d.sample.rows, isDivided))
}

func (l *list) hasNamedHeader(d *dialect) bool {
	width := d.sample.usualWidth(0)
	return slices.ContainsFunc(d.sample.rows[:min(len(d.sample.rows), maxTitleRows)], func(r record) bool {
		return isDivided(r) && (len(r.cells) == width || d.delimiter != blanks) && l.guide.NamesColumns(r.cells)
	})
}

func (d *dialect) regularRows() int {
	width := d.sample.usualWidth(0)
	return count(d.sample.rows, func(r record) bool { return isDivided(r) && len(r.cells) == width })
}

// narrow applies each test in turn, strongest first, and keeps the rivals that do best.
func (l *list) narrow(rivals []*dialect) []*dialect {
	commaUnless := func(explains func(*dialect) bool) func(*dialect) bool {
		return func(d *dialect) bool { return d.delimiter != ',' || !slices.ContainsFunc(rivals, explains) }
	}
	keep := func(passes func(*dialect) bool) {
		if passed := slices.DeleteFunc(slices.Clone(rivals), func(d *dialect) bool { return !passes(d) }); len(passed) > 0 {
			rivals = passed
		}
	}
	keep(l.hasNamedHeader)
	keep(func(d *dialect) bool { return mostly(d.sample.lowerHalf(), isDivided) })
	keep(func(d *dialect) bool { return d.strayQuotes == 0 })
	keep(commaUnless(hasDecimalCommas))
	keep(func(d *dialect) bool {
		// Blanks would close the gap of an empty cell between tabs, and shift the row.
		return mostly(d.sample.lowerHalf(), startsWithNumbers) && (d.delimiter != blanks || d.regularRows() == len(d.body()))
	})
	keep(func(d *dialect) bool { return d.delimiter != '\t' || !slices.ContainsFunc(d.sample.rows, isSpacedRow) })
	keep(func(d *dialect) bool { return d.delimiter != blanks })
	keep(func(d *dialect) bool {
		return !slices.ContainsFunc(rivals, func(other *dialect) bool { return other.regularRows() > d.regularRows() })
	})
	keep(func(d *dialect) bool { return d.delimiter == '\t' })
	keep(commaUnless(hasProseCommas))
	return rivals
}

func startsWithNumbers(r record) bool {
	return isDivided(r) && isNumber(r.cells[0]) && isNumber(r.cells[1])
}

// isSpacedRow finds the row that has spaces in a list that mostly has tabs.
func isSpacedRow(r record) bool {
	return !isDivided(r) && startsWithNumbers(record{cells: strings.Fields(r.cells[0])})
}

var decimalComma = regexp.MustCompile(`^[+-]?[\d.]+,\d+([eE][+-]?\d+)?$`)

// hasDecimalCommas reports whether every comma is inside a number.
func hasDecimalCommas(d *dialect) bool { return commasAre(d, decimalComma.MatchString) }

// hasProseCommas reports whether every comma has a space after it, as in "Smith, John".
func hasProseCommas(d *dialect) bool {
	return commasAre(d, func(cell string) bool { return strings.Count(cell, ",") == strings.Count(cell, ", ") })
}

func commasAre(d *dialect, harmless func(cell string) bool) bool {
	return d.delimiter != ',' && !slices.ContainsFunc(d.body(), func(r record) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, ",") && !harmless(cell) })
	})
}
