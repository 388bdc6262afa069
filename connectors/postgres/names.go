package postgres

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/fault"
)

const (
	ownSchema = "graphdist"
	// Postgres cuts longer names short, with no error.
	maxNameBytes = 63
)

// resultName is the schema and the name of a result's view.
type resultName struct{ schema, relation string }

// parseResultName takes "name" or "schema.name", each part exactly as given.
func parseResultName(given string) (resultName, error) {
	name := resultName{ownSchema, given}
	if schema, relation, found := strings.Cut(given, "."); found {
		name = resultName{schema, relation}
	}
	switch {
	case name.schema == "" || name.relation == "" || strings.Contains(name.relation, ".") || !isStorable(given):
		return name, fault.Input("%q cannot name a result in Postgres; give --name as name or schema.name", given)
	case max(len(name.schema), len(name.relation)) > maxNameBytes:
		return name, fault.Input("the name %q is longer than the %d bytes that Postgres allows; choose a shorter --name", given, maxNameBytes)
	case name == resultName{ownSchema, "runs"}:
		return name, fault.Input("graphdist.runs is the record of runs; choose another --name")
	}
	return name, nil
}

// String returns the canonical form of the name, under which a result is locked and
// recorded.
func (n resultName) String() string {
	if n.schema == ownSchema {
		return n.relation
	}
	return n.schema + "." + n.relation
}

func (n resultName) sql() string { return quote(n.schema, n.relation) }

func quote(parts ...string) string { return pgx.Identifier(parts).Sanitize() }

// literal writes a string constant that means the same under any server
// setting, and is safe to print.
func literal(text string) string {
	var escaped strings.Builder
	prefix := ""
	for _, r := range text {
		switch {
		case r == '\'':
			escaped.WriteString("''")
		case r == '\\':
			prefix = "E"
			escaped.WriteString(`\\`)
		case !unicode.IsPrint(r):
			prefix = "E"
			fmt.Fprintf(&escaped, `\U%08X`, r)
		default:
			escaped.WriteRune(r)
		}
	}
	return prefix + "'" + escaped.String() + "'"
}

func doubleLiteral(value float64) string { return fmt.Sprintf("'%g'::double precision", value) }

// isStorable reports whether Postgres can hold a string as text.
func isStorable(text string) bool { return utf8.ValidString(text) && !strings.ContainsRune(text, 0) }

// toStorable replaces what Postgres cannot hold as text.
func toStorable(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}
