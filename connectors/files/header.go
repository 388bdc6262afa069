package files

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type verdict int

const (
	isUnclear verdict = iota
	isHeader
	isData
)

// judgeRow tells a header from a row of data, by the strongest sign that it shows.
func (l *list) judgeRow(first record, rest []record, spaced bool) verdict {
	recurs := l.recurs(first, rest)
	if l.guide.NamesColumns(first.cells) {
		// u and v name columns, but in a graph of letters they are nodes.
		if recurs && mostly(valuesOf(rest, 0), isLetter) && isLetter(first.cells[0]) {
			return isData
		}
		return isHeader
	}
	if byNumbers := judgeByNumbers(first, rest); byNumbers == isData || byNumbers == isHeader && !recurs {
		return byNumbers
	}
	byLook := judgeByLook(first, rest)
	switch {
	case recurs, byLook == isData:
		return isData
	case slices.ContainsFunc(first.cells, hasHeaderWord), byLook == isHeader:
		return isHeader
	case spaced, len(rest) == 0:
		return isData
	}
	return isUnclear
}

func isLetter(cell string) bool { return utf8.RuneCountInString(cell) == 1 }

// recurs reports whether a cell of a row is a known key, or comes again in a row
// that is not a copy of it.
func (l *list) recurs(first record, rest []record) bool {
	seen := map[string]bool{}
	for _, cell := range first.cells {
		if cell != "" && !isNumber(cell) {
			seen[cell] = true
		}
	}
	return slices.ContainsFunc(first.cells, l.guide.KnowsKey) || len(seen) > 0 && slices.ContainsFunc(rest, func(r record) bool {
		return !slices.Equal(r.cells, first.cells) && slices.ContainsFunc(r.cells, func(cell string) bool { return seen[cell] })
	})
}

// judgeByNumbers weighs words above columns of numbers against numbers in the row.
func judgeByNumbers(first record, rest []record) verdict {
	words, numbers, positions := 0, 0, 0
	for column, cell := range first.cells {
		values := valuesOf(rest, column)
		switch {
		case cell == "":
		case !isNumber(cell):
			words += oneIf(mostly(values, isNumber))
		case cell == strconv.Itoa(column-oneIf(first.cells[0] == "")) && len(values) > 1 && !slices.ContainsFunc(values, isNumber):
			positions++
		default:
			numbers++
		}
	}
	switch {
	case words > numbers, positions >= 2: // pandas names columns 0, 1, 2 if nobody else has
		return isHeader
	case numbers+positions > 0:
		return isData
	}
	return isUnclear
}

// judgeByLook compares a row with the columns whose values all look alike, as
// codes, dates, addresses and UUIDs do.
func judgeByLook(first record, rest []record) verdict {
	alike, unlike := 0, 0
	for column, cell := range first.cells {
		values := valuesOf(rest, column)
		if len(values) == 0 || cell == "" {
			continue
		}
		for _, trait := range []func(string) string{marksOf, codeOf} {
			usual := trait(values[0])
			if usual == "" || !mostly(values, func(value string) bool { return trait(value) == usual }) {
				continue
			}
			if trait(cell) == usual {
				alike++
			} else if len(values) > 1 {
				unlike++
			}
			break
		}
	}
	switch {
	case alike > 0 && unlike == 0:
		return isData
	case unlike > 0 && alike == 0 && !slices.ContainsFunc(first.cells, func(cell string) bool { return marksOf(cell) != "" }):
		return isHeader
	}
	return isUnclear
}

// marksOf tells whether a value has what names of columns seldom do.
func marksOf(value string) string {
	switch {
	case strings.ContainsAny(value, "@/"):
		return "address"
	case strings.ContainsFunc(value, unicode.IsDigit):
		return "digits"
	}
	return ""
}

// codeOf gives the length of a value that is one letter, or all capitals.
func codeOf(value string) string {
	if isLetter(value) || !strings.ContainsFunc(value, func(r rune) bool { return !unicode.IsUpper(r) }) {
		return strconv.Itoa(utf8.RuneCountInString(value))
	}
	return ""
}

var (
	wordPattern = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)
	headerWords = strings.Fields(`source src from origin start target dst dest destination to end
		id key name node vertex code label type weight cost length distance capacity parent child`)
)

// hasHeaderWord finds a word such as From in From_Station or fromStation. Among
// words with spaces between them few count, for Mile End is a station.
func hasHeaderWord(cell string) bool {
	return slices.ContainsFunc(wordPattern.FindAllString(cell, -1), func(word string) bool {
		word = strings.ToLower(word)
		if strings.Contains(cell, " ") {
			return word == "id" || word == "from" || word == "source" || word == "name"
		}
		return slices.Contains(headerWords, word)
	})
}
