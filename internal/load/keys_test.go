package load_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	_ "github.com/graphdist/graphdist/internal/testgraph" // seeds the property tests
)

func TestKeysKeepTheirType(t *testing.T) {
	domain := sqlType(storage.IntKey, "shop.sku", "integer")
	for _, c := range []struct {
		name     string
		edges    rows
		nodes    []string
		want     string
		wantType storage.KeyType
	}{
		{"extremes", untypedRows("|", "-1|0", "2147483648|9007199254740992", "9007199254740993|9223372036854775807", "-9223372036854775808|0"), nil,
			"[-9223372036854775808 -1 0 2147483648 9007199254740992 9007199254740993 9223372036854775807]", anyInt},
		{"past int64", untypedRows("|", "1|9223372036854775808"), nil, `["1" "9223372036854775808"]`, anyText},
		{"saved as reals", untypedRows("|", "12.0|12", "3,0|1e+05", "3E+00|3", "1.200000000000000000e+01|3"), nil, "[3 12 100000]", anyInt},
		{"typed full-width", untypedRows("|", "１２|12"), nil, "[12]", anyInt},
		{"a node list groups thousands", untypedRows("|", "1001|2"), []string{"id", "1,001", "1\u00a0002"}, "[2 1001 1002]", anyInt},
		{"leading zeros", untypedRows("|", "007|7"), nil, `["007" "7"]`, anyText},
		{"codes", untypedRows("|", "1E5|+7", "1,000|-0"), nil, `["+7" "-0" "1,000" "1E5"]`, anyText},
		{"spellings among words", untypedRows("|", "12.0|12", "x|9"), nil, `["12" "12.0" "9" "x"]`, anyText},
		{"NA among words", untypedRows("|", "NA|1", "ZA|1"), nil, `["1" "NA" "ZA"]`, anyText},
		{"NA beside a word", untypedRows("|", "NA|ZA"), nil, `["NA" "ZA"]`, anyText},
		{"a node list adds nodes", untypedRows("|", "1|2"), []string{"id", "2", "5"}, "[1 2 5]", anyInt},
		{"accents composed or not", untypedRows("|", "é|a b"), []string{"id", "e\u0301", "a\u00a0b"}, `["a b" "é"]`, anyText},
		{"a node list makes text", untypedRows("|", "1|2"), []string{"id", "x"}, `["1" "2" "x"]`, anyText},

		{"typed digits", typedRows(anyText, anyText, []any{"10", "9"}), nil, `["10" "9"]`, anyText},
		{"untold integers", typedRows(anyText, anyText, []any{10, 9.0}), nil, "[9 10]", anyInt},
		{"two widths", typedRows(integer, smallint, []any{1, 2}), nil, "[1 2]", integer},
		{"a domain", typedRows(domain, domain, []any{1, 2}), nil, "[1 2]", domain},
		{"a domain and its base", typedRows(domain, integer, []any{1, 2}), nil, "[1 2]", integer},
		{"integer and text", typedRows(integer, text, []any{1, "1"}), nil, `["1"]`, anyText},
		{"numeric with a fraction", typedRows(numeric, numeric, []any{1, "1.5"}), nil, `["1" "1.5"]`, sqlType(storage.TextKey, "numeric", "numeric")},
		{"citext", typedRows(citext, citext, []any{"bob", "Al"}, []any{"Bob", "al"}), nil, `["Al" "Bob"]`, citext},
		{"wider nodes from a file", typedRows(smallint, smallint, []any{1, 2}), []string{"id", "70000"}, "[1 2 70000]", integer},
		{"UUIDs from a file", typedRows(uuid, uuid, []any{uuidA, uuidA}), []string{"id", strings.ToUpper(uuidA), uuidB},
			`["` + uuidA + `" "` + uuidB + `"]`, uuid},
	} {
		t.Run(c.name, func(t *testing.T) {
			var nodes *load.List
			if c.nodes != nil {
				nodes = new(untypedRows(c.nodes...).list())
			}
			edges, err := load.Read(t.Context(), c.edges.list(), nodes, load.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := formatKeys(edges.Keys); got != c.want || edges.Keys.Type != c.wantType {
				t.Errorf("got %s of %+v, want %s of %+v", got, edges.Keys.Type, c.want, c.wantType)
			}
		})
	}
}

func TestNodesAreNumberedInKeyOrder(t *testing.T) {
	number := rapid.Map(rapid.OneOf(rapid.IntRange(-3, 200), rapid.IntRange(1<<26-2, 1<<26+2), rapid.Int()), strconv.Itoa)
	word := rapid.StringMatching(`[a-c0\x00é]{1,12}`)
	rapid.Check(t, func(r *rapid.T) {
		keys := number
		if rapid.Bool().Draw(r, "words") {
			keys = rapid.OneOf(number, word)
		}
		ends := rapid.SliceOfN(rapid.SliceOfN(keys, 2, 2), 1, 400).Draw(r, "edges")
		list := untypedRows("|")
		for _, end := range ends {
			list.cells = append(list.cells, []any{end[0], end[1]})
		}
		edges := read(r, list, load.Options{})
		for i, end := range ends {
			if got := []string{edges.Keys.Text(edges.Tails[i]), edges.Keys.Text(edges.Heads[i])}; !slices.Equal(got, end) {
				r.Fatalf("edge %d is %q, want %q", i, got, end)
			}
		}
		distinct := slices.Compact(slices.Sorted(slices.Values(slices.Concat(ends...))))
		if !slices.IsSorted(edges.Keys.Ints) || !slices.IsSorted(edges.Keys.Texts) || edges.Keys.Len() != len(distinct) {
			r.Fatalf("keys %s are not the %d distinct ones in order", formatKeys(edges.Keys), len(distinct))
		}
		list.cells = rapid.Permutation(list.cells).Draw(r, "order")
		if diff := cmp.Diff(edges.Keys, read(r, list, load.Options{}).Keys); diff != "" {
			r.Fatalf("row order changed the keys: %s", diff)
		}
	})
}

func TestKeysKeepTheirRowsThroughManyBatches(t *testing.T) {
	const rows, nodes = 30_000, 7_001
	spellings := []string{"%d", "-%d1", "n%d", "%d_the_end", "a key that is too long for a slot: %d"}
	name := func(node int) string { return fmt.Sprintf(spellings[node%len(spellings)], node) }
	list := untypedRows("|")
	for row := range rows {
		list.cells = append(list.cells, []any{name(row % nodes), name(row * row % nodes)})
	}
	edges := read(t, list, load.Options{})
	for row, ends := range list.cells {
		if tail, head := edges.Keys.Text(edges.Tails[row]), edges.Keys.Text(edges.Heads[row]); tail != ends[0] || head != ends[1] {
			t.Fatalf("row %d joins %q and %q, want %q", row, tail, head, ends)
		}
	}
	if edges.Keys.Len() != nodes {
		t.Errorf("%d keys, want %d", edges.Keys.Len(), nodes)
	}
}
