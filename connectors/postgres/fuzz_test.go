package postgres

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/storage"
)

func FuzzRelationNames(f *testing.F) {
	f.Add("public", "Edges")
	f.Add(`a."b`, ` "".x `)
	f.Add(`"`, ".")
	f.Fuzz(func(t *testing.T, schema, table string) {
		for _, parts := range nameCandidates(schema + table) {
			if len(parts) > 2 || slices.Contains(parts, "") {
				t.Errorf("it may mean %q", parts)
			}
		}
		want := []string{schema, table}
		if slices.Contains(want, "") || max(len(schema), len(table)) > maxNameBytes || !isStorable(schema+"."+table) {
			return
		}
		if got := nameCandidates(quote(want...)); len(got) == 0 || !slices.Equal(got[0], want) {
			t.Errorf("in quotes it means %q", got)
		}
	})
}

func FuzzResultNames(f *testing.F) {
	for _, seed := range []string{"hops", "graphdist.hops", "Sales.a b", "a.b.c", ".", "runs"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		name, err := parseResultName(typed)
		if err != nil {
			return
		}
		if again, err := parseResultName(name.String()); err != nil || again != name {
			t.Errorf("%q is recorded as %q, which gives %q and the error %v", typed, name, again, err)
		}
	})
}

func FuzzNumerics(f *testing.F) {
	for _, seed := range []string{"0", "100", "-1.50", "10.00", "0.001", "9223372036854775808.0", "NaN", "-Infinity"} {
		f.Add(seed)
	}
	finite := regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)
	f.Fuzz(func(t *testing.T, cell string) {
		var value storage.Value
		if decodeNumeric([]byte(cell), &value); !finite.MatchString(cell) {
			return
		}
		got, text := new(big.Rat).SetInt64(value.Int), string(value.Text)
		if value.Kind == storage.TextValue {
			got.SetString(text)
		}
		if want, _ := new(big.Rat).SetString(cell); got.Cmp(want) != 0 || strings.Contains(text, ".") && strings.HasSuffix(text, "0") {
			t.Errorf("read %+v", value)
		}
	})
}
