package spelling

import (
	"strings"
	"unicode"
)

// SumPrefix starts the name of each result column that adds up a column of the edges.
const SumPrefix = "sum_"

// SplitColumns reads a list of columns that commas or line ends separate.
func SplitColumns(list string) (columns []string) {
	if list == "" {
		return nil
	}
	for column := range strings.SplitSeq(strings.ReplaceAll(list, "\n", ","), ",") {
		columns = append(columns, strings.TrimSpace(column))
	}
	return columns
}

// SumName names the sum of a column so that SQL needs no quotes: "Toll (EUR)" gives sum_toll_eur.
func SumName(column string) string {
	words := strings.FieldsFunc(strings.ToLower(column), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	return SumPrefix + strings.Join(words, "_")
}
