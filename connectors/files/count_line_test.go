package files_test

import (
	"fmt"
	"testing"

	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

var (
	withHeader    = storage.FileOptions{Header: "yes"}
	withoutHeader = storage.FileOptions{Header: "no"}
	skipping      = load.Options{SkipBadRows: true}
)

func TestCountsThatCouldBeAnEdgeNeedAFlag(t *testing.T) {
	const unclear = "!row 1…--header no to keep it, or --header yes"
	checkReadCases(t, []readCase{
		{name: "nodes edges", content: "3 2\n1 2\n2 3\n", want: `!"3 2"…counts the 2 rows…--header no…--header yes`},
		{name: "passed over", content: "3 2\n1 2\n3 2\n", file: withHeader, want: "1>2 3>2"},
		{name: "kept", content: "3 2\n1 2\n2 3\n", file: withoutHeader, want: "3>2 1>2 2>3"},
		{name: "not skipped as a bad row", content: "3 2\n1 2\n2 3\n", opts: skipping, want: unclear},
		{name: "from 0, with isolated nodes", content: "9,2\n0,1\n1,2\n", want: unclear},
		{name: "below a comment", content: "# a path\n3 2\n\n1 2\n2 3\n# done\n", want: "!row 2…counts"},
		{name: "nodes nodes edges", content: "3 3 2\n1 2 7\n2 3 7\n", want: unclear},
		{name: "nodes edges start", content: "3 2 1\n1 2 7\n2 3 7\n", want: unclear},
		{name: "names", content: "3 2\nal bo\nbo cy\n", want: unclear},
		{name: "sparse numbers", content: "3 2\n10 20\n20 30\n", want: unclear},
		{name: "sparse numbers and an isolated node", content: "4 2\n10 20\n20 30\n", want: unclear},
		{name: "the rows' number is a key too", content: "202 200\n" + chain("%d %d\n", 100, 200), want: unclear},
		{name: "each edge both ways", content: "3 2\n1 2\n2 1\n2 3\n3 2\n", want: unclear},
		{name: "with a mark for the end", content: "3 2\n0 1\n1 2\n0 0\n", want: unclear},
		{name: "edges nodes", content: "200 201\n" + chain("%d %d\n", 0, 200), want: unclear},
		{name: "longer than the sample", content: "50001 50000\n" + chain("%d %d\n", 1, 50_000), want: unclear},
		{name: "a count that is a key too", content: "201 200\n" + chain("%d %d\n", 100, 200), want: unclear},
		{name: "in a sheet", content: workbook(sheet{"Edges", [][]any{{3, 2}, {1, 2}, {2, 3}}}), want: unclear},

		{name: "too few nodes", content: "1 2\n2 3\n3 1\n", want: "1>2 2>3 3>1"},
		{name: "another number of rows", content: "3 1\n1 2\n2 3\n", want: "3>1 1>2 2>3"},
		{name: "a weight like a count", content: "2 3 2\n1 2 5\n1 3 5\n", opts: third, want: "2>3:2 1>2:5 1>3:5"},
		{name: "below a header", content: "from to\n3 2\n1 2\n2 3\n", want: "3>2 1>2 2>3"},
	})
}

func TestCountsThatAreNoEdgeArePassedOver(t *testing.T) {
	checkReadCases(t, []readCase{
		{name: "over weights", content: "3 2\n1 2 5\n2 3 6\n", opts: third, want: "1>2:5 2>3:6"},
		{name: "nodes nodes edges", content: "3 3 2\n1 2\n2 3\n", want: "1>2 2>3"},
		{name: "two sides", content: "2 3 2\n1 3\n2 1\n", want: "1>3 2>1"},
		{name: "a long row above one other", content: "0;1;1\n1;0\n", want: "!row 1…--header no reads it as a row"},
		{name: "the long row kept", content: "0;1;1\n1;0\n", file: withoutHeader, want: "0>1 1>0"},
		{name: "a short row above one other", content: "1 2\n2 1 70\n", want: "!row 1…--header no reads it as a row"},
		{name: "the short row kept", content: "1 2\n2 1 70\n", file: withoutHeader, want: "1>2 2>1"},
		{name: "nodes", content: "4\n0 1\n2 3\n", want: "0>1 2>3"},
		{name: "named nodes", content: "4\nal,bo\ncy,di\n", want: "al>bo cy>di"},
		{name: "edges", content: "2\n10 20\n30 40\n", want: "10>20 30>40"},
		{name: "a line each", content: "4\n3\n0 1 0.5\n1 2 0.5\n2 3 1\n", opts: third, want: "0>1:0.5 1>2:0.5 2>3:1"},
		{name: "wrong counts", content: "3 7\n1 2 5\n2 3 5\n", want: "!row 1…does not count them…--skip-bad-rows"},
		{name: "wrong counts passed over", content: "3 7\n1 2 5\n2 3 6\n", file: withHeader, opts: third, want: "1>2:5 2>3:6"},
		{name: "a row that lost a key", content: "9\n1 2\n2 3\n3 4\n", want: "!row 1"},
	})
	resolver := load.NewResolver(&storage.Keys{Texts: []string{"a", "b"}}, load.Options{})
	sources, targets, err := resolver.Pairs(t.Context(), listOf(t, "2\na b\nb a\n", storage.FileOptions{}))
	checkOutcome(t, "[0 1] [1 0]", err, func() string { return fmt.Sprint(sources, targets) })
}
