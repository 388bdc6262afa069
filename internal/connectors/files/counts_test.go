package files_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
)

var (
	withHeader    = files.Options{Header: "yes"}
	withoutHeader = files.Options{Header: "no"}
	skipping      = load.Options{SkipBadRows: true}
)

// chain lists the edges from first to first+1 and so on, in a format such as "%d %d\n".
func chain(format string, first, edges int) string {
	var content strings.Builder
	for node := first; node < first+edges; node++ {
		fmt.Fprintf(&content, format, node, node+1)
	}
	return content.String()
}

func TestCountsThatCouldBeAnEdgeNeedAFlag(t *testing.T) {
	const unclear = "!row 1…--header no to keep it, or --header yes"
	checkReadings(t, []reading{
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
		{name: "each edge both ways", content: "3 2\n1 2\n2 1\n2 3\n3 2\n", want: unclear},
		{name: "with a mark for the end", content: "3 2\n0 1\n1 2\n0 0\n", want: unclear},
		{name: "edges nodes", content: "200 201\n" + chain("%d %d\n", 0, 200), want: unclear},
		{name: "longer than the sample", content: "50001 50000\n" + chain("%d %d\n", 1, 50_000), want: unclear},
		{name: "in a sheet", content: workbook(sheet{"Edges", [][]any{{3, 2}, {1, 2}, {2, 3}}}), want: unclear},

		{name: "too few nodes", content: "1 2\n2 3\n3 1\n", want: "1>2 2>3 3>1"},
		{name: "another number of rows", content: "3 1\n1 2\n2 3\n", want: "3>1 1>2 2>3"},
		{name: "a weight like a count", content: "2 3 2\n1 2 5\n1 3 5\n", opts: third, want: "2>3:2 1>2:5 1>3:5"},
		{name: "below a header", content: "from to\n3 2\n1 2\n2 3\n", want: "3>2 1>2 2>3"},
	})
}

func TestCountsThatAreNoEdgeArePassedOver(t *testing.T) {
	checkReadings(t, []reading{
		{name: "over weights", content: "3 2\n1 2 5\n2 3 6\n", opts: third, want: "1>2:5 2>3:6"},
		{name: "nodes nodes edges", content: "3 3 2\n1 2\n2 3\n", want: "1>2 2>3"},
		{name: "two sides", content: "2 3 1\n1 3\n", want: "1>3"},
		{name: "nodes", content: "4\n0 1\n2 3\n", want: "0>1 2>3"},
		{name: "named nodes", content: "4\nal,bo\ncy,di\n", want: "al>bo cy>di"},
		{name: "edges", content: "2\n10 20\n30 40\n", want: "10>20 30>40"},
		{name: "a line each", content: "4\n3\n0 1 0.5\n1 2 0.5\n2 3 1\n", opts: third, want: "0>1:0.5 1>2:0.5 2>3:1"},
		{name: "wrong counts", content: "3 7\n1 2 5\n2 3 5\n", want: "!row 1…does not count them…--skip-bad-rows"},
		{name: "wrong counts passed over", content: "3 7\n1 2 5\n2 3 6\n", file: withHeader, opts: third, want: "1>2:5 2>3:6"},
		{name: "a row that lost a key", content: "9\n1 2\n2 3\n3 4\n", want: "!row 1"},
	})
	resolver := load.NewResolver(&connectors.Keys{Texts: []string{"a", "b"}}, load.Options{})
	sources, targets, err := resolver.Pairs(t.Context(), listOf(t, "2\na b\nb a\n", files.Options{}))
	checkOutcome(t, "[0 1] [1 0]", err, func() string { return fmt.Sprint(sources, targets) })
}

func TestTrailers(t *testing.T) {
	const refused = "!row 3…total or a mark…--skip-bad-rows"
	checkReadings(t, []reading{
		{name: "zeros", content: "1 2\n2 3\n0 0\n", want: refused},
		{name: "minus ones", content: "0 1 5\n1 2 5\n-1 -1 -1\n\n", want: refused},
		{name: "a word", content: "1,2\n2,3\nEND\n", want: refused},
		{name: "a total", content: "a,b,5\nb,c,6\nTotal,7,11\n", want: refused},
		{name: "skipped", content: "1 2\n2 3\n0 0\n", opts: skipping, want: "1>2 2>3"},
		{name: "a count", content: "1 2\n2 3\n2 rows\n", want: "1>2 2>3"},
		{name: "a lone count", content: "1 2\n2 3\n2\n", want: "1>2 2>3"},
		{name: "a count below a header", content: "from,to\na,b\nb,c\nTotal:,2\n", want: "a>b b>c"},
		{name: "a count in a sheet", content: workbook(sheet{"Edges", [][]any{{1, 2}, {2, 3}, {"Total", 2}, {}}}), want: "1>2 2>3"},
		{name: "a loop at a node", content: "0 1\n1 2\n0 0\n", want: "0>1 1>2 0>0"},
		{name: "a node named so", content: "from,to\na,Total\nTotal,1\n", want: "a>Total Total>1"},
		{name: "not last", content: "1 2\n0 0\n2 3\n", want: "1>2 0>0 2>3"},
	})
}

func TestATrailerIsFoundAtTheEdgeOfABlock(t *testing.T) {
	const block, row = 256 << 10, "1 2\n"
	for rows := block/len(row) - 2; rows <= block/len(row); rows++ {
		_, err := load.Read(t.Context(), listOf(t, strings.Repeat(row, rows)+"0 0\n", files.Options{}), nil, load.Options{})
		checkRefusal(t, err, fmt.Sprint("row ", rows+1))
	}
}

func TestOddRowsAmongIntegers(t *testing.T) {
	plain, edges := chain("%d %d\n", 1, 40), chain("%d>%d ", 1, 40)
	for row, want := range map[string]string{
		"7\t8\r\n": "7>8", "7 8\r": "7>8", " 7  8 \n": "7>8", "07 8\n": "07>8", "7 -8\n": "7>-8", "7 8.0\n": "7>8", "7 8x\n": "7>8x",
		"7 9223372036854775807\n": "7>9223372036854775807", "7 18446744073709551617\n": "7>18446744073709551617",
		"7 8 9\n": "!row 41 has 3 cells", "7\n": "!row 41…null",
	} {
		if !strings.HasPrefix(want, "!") {
			want = edges + want + " 1>2"
		}
		checkReadings(t, []reading{{name: row, content: plain + row + "1 2", want: want}})
	}
}
