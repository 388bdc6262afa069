package compatibility

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// table is an answer as text. Its rows are sorted, since no store promises an order.
type table struct {
	Header string
	Rows   []string
}

func newTable(header string, rows []string) table {
	return table{header, slices.Sorted(slices.Values(rows))}
}

func parseCSV(text string) table {
	all := lines(text)
	if len(all) == 0 {
		return table{}
	}
	return newTable(all[0], all[1:])
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// formatRow shows each value with its type, so that 2 and 2.0 differ.
func formatRow(values []any) string {
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = fmt.Sprintf("%T(%[1]v)", value)
	}
	return strings.Join(cells, " ")
}

// expectTable refuses an empty expectation, which would prove nothing.
func expectTable(t *testing.T, what string, got, want table) {
	t.Helper()
	if len(want.Rows) == 0 {
		t.Errorf("%s: the release gave no rows", what)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-release +current):\n%s", what, diff)
	}
}

// expectChange makes sure that a stale answer cannot pass for the new one.
func expectChange(t *testing.T, what string, before, after table) {
	t.Helper()
	if slices.Equal(before.Rows, after.Rows) {
		t.Errorf("%s: the release gives %q for both graphs", what, before.Rows)
	}
}

func expectRows(t *testing.T, got table, want []string) {
	t.Helper()
	for _, row := range want {
		if !slices.Contains(got.Rows, row) {
			t.Errorf("the row %s is not among:\n%s", row, strings.Join(got.Rows, "\n"))
		}
	}
}
