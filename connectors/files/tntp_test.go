package files_test

import (
	"testing"

	"github.com/graphdist/graphdist/internal/load"
)

func TestTNTP(t *testing.T) {
	const head = "<NUMBER OF ZONES> 1\t\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n"
	const links = "\t1\t2\t900\t3.000\t1.5\t;\n~ a remark\n\t2\t3\t900\t4\t2;\n"
	byTime := load.Options{Weight: "free_flow_time"}
	checkGraphCases(t, []graphCase{
		{name: "hops", content: head + links, want: "directed hops, 4 nodes: 1>2 2>3"},
		{name: "usual columns", content: head + "~ a title\n" + links, opts: load.Options{Weight: "length"}, want: "directed ints, 4 nodes: 1>2:3 2>3:4"},
		{name: "a heading", content: head + "~ \tInit node \tTerm node \tCapacity \tFree Flow Time \tLength\t;\n" + links, opts: byTime,
			want: "directed ints, 4 nodes: 1>2:3 2>3:4"},
		{name: "other numbers", content: head + "70 80\n80 90\n", want: "directed hops, 3 nodes: 70>80 80>90"},
		{name: "a link missing", content: head + "1 2 ;\n", want: "!declares 2 links and has 1"},
		{name: "a value missing", content: head + "1 2 5 6 ;\n2 3 6 ;\n", want: "!row 8…3 values where a link has 4"},
		{name: "cut in the last link", content: head + "1 2 10 ;\n2 3 1", want: "!cut short"},
		{name: "trips", content: "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n<END OF METADATA>\nOrigin 1\n2 : 5;\n", want: "!table of trips"},
	})
}
