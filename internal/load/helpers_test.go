package load_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
)

// rows is a list held in memory. A cell is nil, an int, a float64 or a string.
type rows struct {
	header connectors.Header
	cells  [][]any
}

func (r rows) list() load.List { return load.List{Source: r} }

func (rows) Close() error { return nil }

func (r rows) Scan(_ context.Context, _ connectors.Request, into connectors.Receiver) error {
	r.header.Origin = "the list"
	wanted, err := into.Begin(r.header)
	for i := 0; i < len(r.cells) && err == nil; i++ {
		values := make([]connectors.Value, len(wanted))
		for slot, position := range wanted {
			switch cell := r.cells[i][position].(type) {
			case int:
				values[slot] = connectors.Value{Kind: connectors.IntValue, Int: int64(cell)}
			case float64:
				values[slot] = connectors.Value{Kind: connectors.RealValue, Real: cell}
			case string:
				values[slot] = connectors.Value{Kind: connectors.TextValue, Text: []byte(cell)}
			}
		}
		err = into.Row(int64(i+1), values)
	}
	return err
}

// written makes an untyped list from lines of cells between bars. The first line is the header.
func written(lines ...string) rows {
	var r rows
	for name := range strings.SplitSeq(lines[0], "|") {
		r.header.Columns = append(r.header.Columns, connectors.Field{Name: name, Untyped: true})
	}
	for _, line := range lines[1:] {
		var row []any
		for cell := range strings.SplitSeq(line, "|") {
			if row = append(row, cell); cell == "" {
				row[len(row)-1] = nil
			}
		}
		r.cells = append(r.cells, row)
	}
	return r
}

// stored makes a typed list with the columns source, target and w, or as many as a row has.
func stored(source, target connectors.KeyType, cells ...[]any) rows {
	columns := []connectors.Field{{Name: "source", Type: source}, {Name: "target", Type: target}, {Name: "w"}}
	return rows{connectors.Header{Columns: columns[:len(cells[0])]}, cells}
}

func sqlType(kind connectors.KeyKind, name, base string) connectors.KeyType {
	return connectors.KeyType{Kind: kind, Postgres: name, PostgresBase: base}
}

var (
	smallint = sqlType(connectors.IntKey, "smallint", "smallint")
	integer  = sqlType(connectors.IntKey, "integer", "integer")
	bigint   = sqlType(connectors.IntKey, "bigint", "bigint")
	numeric  = sqlType(connectors.IntKey, "numeric", "numeric")
	text     = sqlType(connectors.TextKey, "text", "text")
	citext   = sqlType(connectors.TextKey, "public.citext", "text")
	uuid     = sqlType(connectors.UUIDKey, "uuid", "uuid")
	anyInt   = connectors.KeyType{Kind: connectors.IntKey}
	anyText  = connectors.KeyType{}
)

const (
	uuidA = "0a000000-0000-4000-8000-00000000000a"
	uuidB = "0b000000-0000-4000-8000-00000000000b"
)

// tester is a test, or one trial of a property.
type tester interface {
	Helper()
	Context() context.Context
	Fatal(args ...any)
}

func read(t tester, edges rows, opts load.Options) *load.Edges {
	t.Helper()
	got, err := load.Read(t.Context(), edges.list(), nil, opts)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func spellKeys(keys *connectors.Keys) string {
	if keys.Type.Kind == connectors.IntKey {
		return fmt.Sprint(keys.Ints)
	}
	return fmt.Sprintf("%q", keys.Texts)
}

// spell writes edges as "a>b:weight", with a point in every real weight.
func spell(edges *load.Edges) string {
	var spelled []string
	for i, tail := range edges.Tails {
		edge := edges.Keys.Text(tail) + ">" + edges.Keys.Text(edges.Heads[i])
		if edges.Ints != nil {
			edge += fmt.Sprint(":", edges.Ints[i])
		} else if edges.Reals != nil {
			edge += fmt.Sprintf(":%.3f", edges.Reals[i])
		}
		spelled = append(spelled, edge)
	}
	return strings.Join(spelled, " ")
}

// check compares with want or, if that starts with "!", expects a refusal that
// has each of its parts between "…".
func check(t *testing.T, want string, err error, got func() string) {
	t.Helper()
	refusal, refused := strings.CutPrefix(want, "!")
	switch {
	case err == nil && got() != want:
		t.Errorf("got %s, want %s", got(), want)
	case err == nil:
	case !refused || !errors.Is(err, fault.ErrInput):
		t.Errorf("got the error %q, want %s", err, want)
	default:
		for part := range strings.SplitSeq(refusal, "…") {
			if !strings.Contains(err.Error(), part) {
				t.Errorf("%q does not say %q", err, part)
			}
		}
	}
}

type edgeCase struct {
	name  string
	edges rows
	opts  load.Options
	want  string
}

func checkEdges(t *testing.T, cases []edgeCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			edges, err := load.Read(t.Context(), c.edges.list(), nil, c.opts)
			check(t, c.want, err, func() string { return spell(edges) })
		})
	}
}
