package files

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// rowKind says whether a row is a header or data.
type rowKind int

const (
	unknownRow rowKind = iota
	headerRow
	dataRow
)

// classifyRow decides whether first is a header or data, given the rows below it. It
// goes by the strongest evidence: known column names, then numbers, then recurring cells
// and the pattern of each column's values. spaced says that blanks separate the cells.
func (l *listReader) classifyRow(first record, rest []record, spaced bool) rowKind {
	recurs := l.hasRecurringCell(first, rest)
	if l.receiver.NamesColumns(first.cells) {
		// u and v are usual column names, but they are nodes if most other keys are single
		// letters too.
		if keys := valuesOf(rest, 0); recurs && 2*count(keys, isLetter) > len(keys) && isLetter(first.cells[0]) {
			return dataRow
		}
		return headerRow
	}
	if byNumbers := classifyByNumbers(first, rest); byNumbers == dataRow || byNumbers == headerRow && !recurs {
		return byNumbers
	}
	byPattern := classifyByPattern(first, rest)
	switch {
	case recurs, byPattern == dataRow:
		return dataRow
	case slices.ContainsFunc(first.cells, hasHeaderWord), byPattern == headerRow:
		return headerRow
	case spaced, len(rest) == 0:
		return dataRow
	}
	return unknownRow
}

func isLetter(cell string) bool { return utf8.RuneCountInString(cell) == 1 }

// hasRecurringCell reports whether a cell of first is a known key, or is text that
// occurs again in another row. Exact copies of first do not count, since they may be a
// repeated header.
func (l *listReader) hasRecurringCell(first record, rest []record) bool {
	seen := map[string]bool{}
	for _, cell := range first.cells {
		if cell != "" && !isNumber(cell) {
			seen[cell] = true
		}
	}
	return slices.ContainsFunc(first.cells, l.receiver.KnowsKey) || len(seen) > 0 && slices.ContainsFunc(rest, func(r record) bool {
		return !slices.Equal(r.cells, first.cells) && slices.ContainsFunc(r.cells, func(cell string) bool { return seen[cell] })
	})
}

// classifyByNumbers takes a word above a column of numbers as evidence of a header, and
// a number in the row as evidence of data.
func classifyByNumbers(first record, rest []record) rowKind {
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
	case words > numbers, positions >= 2: // pandas names unnamed columns 0, 1, 2
		return headerRow
	case numbers+positions > 0:
		return dataRow
	}
	return unknownRow
}

// classifyByPattern looks at the columns whose values follow one pattern, as codes,
// dates, addresses and UUIDs do. A row that follows the patterns is data, and one that
// breaks them is a header.
func classifyByPattern(first record, rest []record) rowKind {
	alike, unlike := 0, 0
	for column, cell := range first.cells {
		values := valuesOf(rest, column)
		if len(values) == 0 || cell == "" {
			continue
		}
		for _, trait := range []func(string) string{characterClass, codeLength} {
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
		return dataRow
	case unlike > 0 && alike == 0 && !slices.ContainsFunc(first.cells, func(cell string) bool { return characterClass(cell) != "" }):
		return headerRow
	}
	return unknownRow
}

// characterClass classifies a value by characters that are rare in column names:
// "address" if it has @ or /, "digits" if it has a digit, and otherwise "".
func characterClass(value string) string {
	switch {
	case strings.ContainsAny(value, "@/"):
		return "address"
	case strings.ContainsFunc(value, unicode.IsDigit):
		return "digits"
	}
	return ""
}

// codeLength returns the length, as text, of a value that looks like a code: one
// character, or all capitals. For any other value it returns "".
func codeLength(value string) string {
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

// hasHeaderWord reports whether a cell has a word that is typical of column names, such
// as From in From_Station or fromStation. Fewer words count in a cell with spaces,
// because a name such as Mile End is data.
func hasHeaderWord(cell string) bool {
	return slices.ContainsFunc(wordPattern.FindAllString(cell, -1), func(word string) bool {
		word = strings.ToLower(word)
		if strings.Contains(cell, " ") {
			return word == "id" || word == "from" || word == "source" || word == "name"
		}
		return slices.Contains(headerWords, word)
	})
}
