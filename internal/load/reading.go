package load

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// Reading says how a list was understood.
type Reading struct {
	// List is "edges", "nodes", "pairs", "sources", "targets" or "no-through".
	List           string
	Origin, Format string
	Columns        []ColumnUse
	Rows           int64
	// First is the first edge as it was understood, and is empty for other lists.
	First string
	// Notes point out what looks forgotten.
	Notes []string
}

// ColumnUse gives the column that was taken for a role: its name or, if it has none,
// "column" and its position.
type ColumnUse struct{ Role, Column string }

// Summary gives the format and the columns in one line.
func (r Reading) Summary() string {
	uses := make([]string, len(r.Columns))
	for i, use := range r.Columns {
		uses[i] = use.Role + " = " + strings.Trim(quote(use.Column), `"`)
	}
	return strings.TrimPrefix(r.Format+"; "+strings.Join(uses, ", "), "; ")
}

var listNames = map[storage.Role]string{storage.EdgeList: "edges", storage.NodeList: "nodes", storage.PairList: "pairs"}

func (s *scan) reading() Reading {
	reading := Reading{
		List:   cmp.Or(strings.TrimPrefix(s.list.Request.Flag, "--"), listNames[s.list.Request.Role]),
		Origin: s.origin, Format: s.header.Format, Rows: s.rows, Notes: slices.Clone(s.notes),
	}
	for _, c := range s.columns[:s.inUse] {
		reading.Columns = append(reading.Columns, ColumnUse{c.role, cmp.Or(c.Name, c.String())})
	}
	if s.mostRowsAreBad() {
		reading.Notes = append(reading.Notes, fmt.Sprintf("Warning: most rows were skipped, so the list may have been misread (%s). The first is in %v.",
			s.shareOfBadRows(), s.bad.first))
	}
	return reading
}

func (s *scan) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}
