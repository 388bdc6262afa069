package files_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

func TestTrailers(t *testing.T) {
	const refused = "!row 3…total or a mark…--skip-bad-rows"
	checkReadCases(t, []readCase{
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
	const block, row = files.BlockSize, "1 2\n"
	for rows := block/len(row) - 2; rows <= block/len(row); rows++ {
		_, err := load.Read(t.Context(), listOf(t, strings.Repeat(row, rows)+"0 0\n", storage.FileOptions{}), nil, load.Options{})
		checkRefusal(t, err, fmt.Sprint("row ", rows+1))
	}
}
