package load_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/load"
)

// generated returns a list without a header.
func generated(count int, row func(i int) []any) rows {
	lines := []string{strings.Repeat("|", len(row(0))-1)}
	for i := range count {
		cells := fmt.Sprintln(row(i)...)
		lines = append(lines, strings.Join(strings.Fields(cells), "|"))
	}
	return untypedRows(lines...)
}

func TestTreesPathsAndStarsNeedNoFlag(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	shapes := map[string]func(i int) []any{
		"child and parent, root 0":    func(i int) []any { return []any{i + 1, random.IntN(i + 1)} },
		"child and parent, root 1":    func(i int) []any { return []any{i + 2, 1 + random.IntN(i+1)} },
		"a root that is its own":      func(i int) []any { return []any{i, random.IntN(max(i, 1))} },
		"a root whose parent is -1":   func(i int) []any { return []any{i, random.IntN(max(i, 1)) - 1 + min(i, 1)} },
		"parent and child":            func(i int) []any { return []any{random.IntN(i + 1), i + 1} },
		"a path":                      func(i int) []any { return []any{i, i + 1} },
		"a path from 1":               func(i int) []any { return []any{i + 1, i + 2} },
		"a star":                      func(i int) []any { return []any{0, i + 1} },
		"a star, leaves first":        func(i int) []any { return []any{i + 1, 0} },
		"a star whose centre is last": func(i int) []any { return []any{i + 1, 1_000_000} },
		"a star of names":             func(i int) []any { return []any{"hub", fmt.Sprint("leaf", i)} },
	}
	attributes := map[string]func() []any{
		"nothing":     func() []any { return nil },
		"ones":        func() []any { return []any{1} },
		"lengths":     func() []any { return []any{1 + random.IntN(100)} },
		"fractions":   func() []any { return []any{random.Float64()} },
		"times":       func() []any { return []any{1_700_000_000 + random.IntN(1e6)} },
		"a colour":    func() []any { return []any{[]string{"red", "green", "blue"}[random.IntN(3)]} },
		"two numbers": func() []any { return []any{1 + random.IntN(100), random.Float64()} },
	}
	for shape, ends := range shapes {
		for attribute, more := range attributes {
			for _, size := range []int{3, 4, 10, 30, 400, 1500} {
				list := generated(size, func(i int) []any { return append(ends(i), more()...) })
				if _, err := load.Read(t.Context(), list.list(), nil, load.Options{}); err != nil {
					t.Errorf("%s with %s, %d rows: %v", shape, attribute, size, err)
				}
			}
		}
	}
}

func TestRowNumbersAndTagsAreNoEnds(t *testing.T) {
	var random *rand.Rand
	for _, size := range []int{12, 100, 500, 5000} {
		for name, edge := range map[string]func(i int) (u, v any){
			"random": func(int) (u, v any) {
				first := random.IntN(size / 2)
				return first, (first + 1 + random.IntN(size/2-1)) % (size / 2)
			},
			"sorted":  func(i int) (u, v any) { return i / 3, i/3 + 1 + i%3 },
			"large":   func(int) (u, v any) { return 9e9 + random.Int64N(1000), 9e9 + random.Int64N(1000) },
			"by name": func(i int) (u, v any) { return fmt.Sprint("n", i/2), fmt.Sprint("n", size+i) },
		} {
			for kind, first := range map[string]func(i int) any{
				"counts the rows": func(i int) any { return i }, "counts": func(i int) any { return i + 1 }, "has one value": func(int) any { return "a" },
			} {
				if name == "by name" && kind == "has one value" {
					continue // Its own case is below.
				}
				t.Run(fmt.Sprint(size, name, kind), func(t *testing.T) {
					random = rand.New(rand.NewPCG(3, 4)) // the maps give the cases in any order
					list := generated(size, func(i int) []any { u, v := edge(i); return []any{first(i), u, v} })
					edges, err := load.Read(t.Context(), list.list(), nil, load.Options{})
					if size == 12 && kind != "has one value" && err == nil {
						// So few rows may also be a small tree with weights, which needs a note.
						check(t, "true", err, func() string {
							return fmt.Sprint(strings.Contains(fmt.Sprint(edges.Readings), "add --source 2 --target 3"))
						})
						return
					}
					check(t, "!column 1 "+kind+"…--source 2 --target 3…--source 1 --target 2", err, func() string { return "a graph" })
				})
			}
		}
	}
}

func TestGuessesThatAreDoubted(t *testing.T) {
	none := load.Options{}
	checkEdges(t, []edgeCase{
		{"a tag before names", untypedRows("||", "e|a|b", "e|b|c", "e|a|c"), none, "!column 1 has one value…--source 2 --target 3"},
		{"a tag between names", untypedRows("||", "P1|pp|P2", "P3|pp|P4"), none, "!column 2 has one value…--source 1 --target 3"},
		{"a tag in a star", untypedRows("||", "P1|pp|P2", "P1|pp|P3"), none, "!column 2 has one value…--source 1 --target 3"},
		{"a layer's number", untypedRows("||", "1|1|2", "1|1|3", "1|2|3", "1|2|4"), none, "!column 1 has one value…--source 2 --target 3"},
		{"mostly self-loops", untypedRows("||", "5|5|7", "7|7|9", "9|9|5"), none, "!equal in most rows…--source 1 --target 3"},
		{"self-loops with no other column", untypedRows("|", "5|5", "7|7"), none, "5>5 7>7"},
		{"source is where the data came from", untypedRows("source|target|from|to", "osm|car|1|2", "osm|car|2|3"), none, "!one value…--source from --target to"},
		{"a star beside a period", untypedRows("source|target|from|to", "a|b|2024-01-01|2024-02-01", "a|c|2024-01-02|2024-03-01"), none, "a>b a>c"},
		{"clock times", untypedRows("a|b|start|end", "x|y|09:00|09:30", "y|x|10:00|10:30"), none, "!look like times…--source a --target b"},
		{"seconds", untypedRows("a|b|start|end", "1|2|100|110", "2|3|120|130", "3|1|140|150"), none, "!look like times…--source a --target b"},
		{"times that chain", untypedRows("payee|payer|start|end", "2|1|1|2", "3|2|2|3", "1|3|3|4"), none, "!--source payer --target payee"},
		{"a path with two lengths", untypedRows("start|end|km|min", "1|2|3|4", "2|3|4|5", "3|4|5|3"), none, "1>2 2>3 3>4"},
		{"days as nodes", untypedRows("start|end|cost", "2024-01-01|2024-01-02|4"), none, "2024-01-01>2024-01-02"},
		{"a star of names with two numbers", untypedRows("|||", "b|a|180|2", "c|a|439|3"), none, "b>a c>a"},
		{"a star of names with a number and a word", untypedRows("|||", "b|a|1|sea", "c|a|2|rail"), none, "b>a c>a"},
		{"a tree with a fraction and a number", untypedRows("|||", "1|0|0.5|1", "2|0|0.5|2", "3|2|0.5|1"), none, "1>0 2>0 3>2"},
		{"a tree under from and to", untypedRows("from|to|a|b", "1|2|5|6", "2|3|6|7", "2|4|7|5", "2|5|5|7"), none, "1>2 2>3 2>4 2>5"},
		{"a tree with weights like nodes", untypedRows("|||", "1|0|2|0", "2|1|2|1", "3|0|3|1", "4|3|1|0", "5|4|1|0"), none, "1>0 2>1 3>0 4>3 5>4"},
		{"few numbered rows", untypedRows("||", "1|1|2", "2|1|3", "3|2|3", "4|3|4"), none, "!column 1 counts the rows…--source 2 --target 3"},
		{"a weighted ring", untypedRows("||", "1|2|3", "2|3|1", "3|1|2"), none, "1>2 2>3 3>1"},
		{"a flag is trusted", untypedRows("||", "e|a|b", "e|b|c"), load.Options{Source: "1"}, "e>a e>b"},
	})
}
