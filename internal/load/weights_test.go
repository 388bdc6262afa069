package load_test

import (
	"math"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/internal/load"
)

func weightedRows(weights ...string) rows {
	lines := []string{"source|target|w"}
	for _, weight := range weights {
		lines = append(lines, "a|b|"+weight)
	}
	return untypedRows(lines...)
}

func TestWeights(t *testing.T) {
	w := load.Options{Weight: "w"}
	declared := weightedRows("4")
	declared.header.Declared.Weight = 3
	checkEdges(t, []edgeCase{
		{"whole", weightedRows("0", "2.0", "1e3", "+4", "007", "5.000"), w, "a>b:0 a>b:2 a>b:1000 a>b:4 a>b:7 a>b:5"},
		{"past 2^53", weightedRows("9007199254740993", "9007199254740993.0"), w, "a>b:9007199254740993 a>b:9007199254740993"},
		{"one fraction makes all real", weightedRows("1", ".5", "1.234"), w, "a>b:1.000 a>b:0.500 a>b:1.234"},
		{"only three decimals", weightedRows("1.234", "2"), w, "a>b:1.234 a>b:2.000"},
		{"typed real stays real", typedRows(text, text, []any{"a", "b", 2.0}), w, "a>b:2.000"},
		{"typed decimal", typedRows(text, text, []any{"a", "b", 2}, []any{"a", "b", "1.250"}), w, "a>b:2.000 a>b:1.250"},
		{"declared", declared, load.Options{}, "a>b:4"},
		{"declared but unwanted", declared, load.Options{Weight: "none"}, "a>b"},

		{"decimal comma", weightedRows("1,234", "2,5", "1.000", "1.234,5"), w, "a>b:1.234 a>b:2.500 a>b:1000.000 a>b:1234.500"},
		{"grouped thousands", weightedRows("1,234", "1,234,567"), w, "a>b:1234 a>b:1234567"},
		{"grouped with a fraction", weightedRows("1,234", "1,234.5"), w, "a>b:1234.000 a>b:1234.500"},
		{"grouped by spaces", weightedRows("1\u00a0234,5", "1'000"), w, "a>b:1234.500 a>b:1000.000"},
		{"unclear comma", weightedRows("7", "1,234"), w, `!row 2…"1,234"…--decimal`},
		{"unclear point", weightedRows("7", "1.200"), w, `!row 2…"1.200"…--decimal`},
		{"padded alike", weightedRows("7.000", "1.200", "0"), w, "a>b:7.000 a>b:1.200 a>b:0.000"},
		{"told that points group", weightedRows("7", "1.200"), load.Options{Weight: "w", Decimal: "comma"}, "a>b:7 a>b:1200"},
		{"an end, by position", weightedRows("7"), load.Options{Weight: "2"}, `!--weight 2…"target"`},
		{"told it is a fraction", weightedRows("1,234"), load.Options{Weight: "w", Decimal: "comma"}, "a>b:1.234"},
		{"told it is a thousand", weightedRows("1,234"), load.Options{Weight: "w", Decimal: "point"}, "a>b:1234"},
		{"told wrongly", weightedRows("1,5"), load.Options{Weight: "w", Decimal: "point"}, `!"1,5"…--decimal`},
		{"both marks", weightedRows("1,5", "2.5"), w, "!point in row 2…comma in row 1"},
	})
}

func TestBadRowsAreNamedOrSkipped(t *testing.T) {
	for _, c := range []struct {
		row  []any
		want string
	}{
		{[]any{nil, 9, "1"}, `column "source" is null`},
		{[]any{8, math.NaN(), "1"}, `column "target" is NaN`},
		{[]any{8, string(make([]byte, load.MaxKeyLength+1)), "1"}, "limit of 64 KiB"},
		{[]any{"NULL", 9, "1"}, `"NULL", which among keys that are numbers`},
		{[]any{8, "1.23457E+11", "1"}, `"1.23457E+11"…rounded`},
		{[]any{8, 9, nil}, `column "w" is null`},
		{[]any{8, 9, -1.5}, "is -1.5…negative"},
		{[]any{8, 9, "-1.500"}, `is "-1.500"…negative`},
		{[]any{8, 9, math.Inf(1)}, "is +Inf"},
		{[]any{8, 9, "NaN"}, `is "NaN"`},
		{[]any{8, 9, "1e999"}, `is "1e999"`},
		{[]any{8, 9, "0x10"}, `is "0x10"`},
		{[]any{8, 9, "12 km"}, `is "12 km"`},
	} {
		list := untypedRows("source|target|w", "1|2|3")
		list.cells = append(list.cells, c.row)
		_, err := load.Read(t.Context(), list.list(), nil, load.Options{Weight: "w"})
		check(t, "!the list, row 2…--skip-bad-rows…"+c.want, err, func() string { return "no error" })

		edges := read(t, list, load.Options{Weight: "w", SkipBadRows: true})
		if formatEdges(edges) != "1>2:3" || formatKeys(edges.Keys) != "[1 2]" || edges.Rows != 2 || edges.Skipped != 1 {
			t.Errorf("%s: the skipped row left a trace: %+v", c.want, edges)
		}
	}
}

func TestReverseWeight(t *testing.T) {
	roads := untypedRows("source|target|cost|back", "1|2|3|4", "2|3|-1|1", "3|4|5|-0.5", "4|5|-1|-1", "1|3|2|2")
	both := load.Options{Weight: "cost", ReverseWeight: "back"}
	directed := both
	directed.Directed = true
	checkEdges(t, []edgeCase{
		{"directed", roads, directed, "1>2:3 2>1:4 3>2:1 3>4:5 1>3:2 3>1:2"},
		{"undirected", roads, both, "1>2:3 2>1:4 3>2:1 3>4:5 1>3:2"},
		{"without --weight", roads, load.Options{ReverseWeight: "back"}, "!--weight"},
		{"null", untypedRows("source|target|cost|back", "1|2|3|"), both, `!column "back" is null`},
	})
	if got := formatKeys(read(t, roads, both).Keys); got != "[1 2 3 4 5]" {
		t.Errorf("a road closed both ways lost its node: %s", got)
	}
}

func TestCapacities(t *testing.T) {
	opts := load.Options{Capacity: "c", Weight: "w", ReverseWeight: "r", Directed: true}
	edges := read(t, untypedRows("source|target|c|w|r", "a|b|-10|1|2", "b|c|2.5|1|-1"), opts)
	if !slices.Equal(edges.Capacities, []float64{-10, -10, 2.5}) || formatEdges(edges) != "a>b:1 b>a:2 b>c:1" {
		t.Errorf("got %s with capacities %v", formatEdges(edges), edges.Capacities)
	}
	checkEdges(t, []edgeCase{{"null", untypedRows("source|target|c", "a|b|"), load.Options{Capacity: "c"}, `!column "c" is null…capacity`}})
}
