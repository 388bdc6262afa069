package conformance

import (
	"fmt"
	"slices"

	"github.com/google/go-cmp/cmp"
)

// Answer collects what a store returns for a lookup.
type Answer struct {
	Names []string
	Rows  [][]any
}

// Columns implements [storage.RowWriter].
func (a *Answer) Columns(names []string) error {
	a.Names = slices.Clone(names)
	return nil
}

// Row implements [storage.RowWriter].
func (a *Answer) Row(values []any) error {
	a.Rows = append(a.Rows, slices.Clone(values))
	return nil
}

// Diff compares two lists of rows, ignoring their order. It returns "" if they are the
// same, which means that the values have the same types and the same bits.
func Diff(want, got [][]any) string {
	if wanted, found := formatRows(want), formatRows(got); !slices.Equal(wanted, found) {
		return "(-want +got)\n" + cmp.Diff(wanted, found)
	}
	return ""
}

func formatRows(rows [][]any) []string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = formatValue(row)
	}
	slices.Sort(lines)
	return lines
}

func formatValue(value any) string {
	list, ok := value.([]any)
	if !ok {
		return fmt.Sprintf("%T(%#[1]v)", value)
	}
	parts := make([]string, len(list))
	for i, item := range list {
		parts[i] = formatValue(item)
	}
	return fmt.Sprint(parts)
}
