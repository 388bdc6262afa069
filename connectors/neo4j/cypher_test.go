package neo4j

import (
	"slices"
	"strings"
	"testing"
)

func TestNamesAreToldFromQueries(t *testing.T) {
	for relation, want := range map[string]bool{
		"MATCH (a)-->(b) RETURN a, b": true, "match(a)-->(b) return a,b": true, "/* pairs */ RETURN 1 AS a, 2 AS b": true,
		"// pairs\nUNWIND [[1, 2]] AS p RETURN p[0], p[1]": true, "CALL my.pairs()": true, "CYPHER 5 MATCH (a) RETURN a": true,
		"MATCH": false, "MATCHES": false, "WITH CARE": false, "CALL|RETURN": false, "RETURN TRIP": false, "LOAD_OF": false,
		"MATCH|KNOWN_AS": false, "PAID (CASH)": false, "": false,
	} {
		if isCypher(relation) != want {
			t.Errorf("isCypher(%q) is %t", relation, !want)
		}
	}
}

func TestTypesAreSplit(t *testing.T) {
	for relation, want := range map[string][]string{
		"A": {"A"}, ":A|:B": {"A", "B"}, "WORKS AT | 知る": {"WORKS AT", "知る"},
		"`A|B`|C": {"A|B", "C"}, "`A``B` | C`D": {"A`B", "C`D"}, "A|": {"A"},
	} {
		if got := splitTypes(relation); !slices.Equal(got, want) {
			t.Errorf("splitTypes(%q) = %q; want %q", relation, got, want)
		}
	}
}

func FuzzQuotedTypesSplitBack(f *testing.F) {
	f.Add("ROAD", "a|b")
	f.Add("`", " :x` | `y ")
	f.Fuzz(func(t *testing.T, a, b string) {
		if a == "" || b == "" || checkName("type", a) != nil || checkName("type", b) != nil || strings.Contains(quote(a+b), `\`) {
			t.Skip()
		}
		want := []string{a, b}
		relation := joinEach(want, "%s", "|")
		if got := splitTypes(relation); !slices.Equal(got, want) {
			t.Errorf("splitTypes(%q) = %q; want %q", relation, got, want)
		}
	})
}
