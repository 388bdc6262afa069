package files_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

// tableCase is like readCase. A slash separates the lines, and want is the number of nodes,
// "directed" if the graph is, and the edges.
type tableCase struct{ name, lines, format, want string }

func checkTableCases(t *testing.T, opts load.Options, cases []tableCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			content := c.lines
			if !strings.HasPrefix(content, "PK") {
				content = strings.ReplaceAll(content, "/", "\n") + "\n"
			}
			format, header, _ := strings.Cut(c.format, " header ")
			edges, err := load.Read(t.Context(), listOf(t, content, storage.FileOptions{Format: format, Header: header}), nil, opts)
			checkOutcome(t, c.want, err, func() string {
				return strings.TrimSpace(fmt.Sprint(edges.Keys.Len(), map[bool]string{true: " directed ", false: " "}[edges.Directed], formatEdges(edges)))
			})
		})
	}
}

func TestMETIS(t *testing.T) {
	checkTableCases(t, load.Options{Directed: true}, []tableCase{
		{"plain", "% a path/3 2/2/% between/1 3/2", "", "3 1>2 2>3"},
		{"isolated nodes", "5 1//3/2//", "", "5 2>3"},
		{"last blank lines lost", "5 2/2 3/1/1", "", "5 1>2 1>3"},
		{"edge weights", "3 2 1/2 7/1 7 3 8/2 8", "", "3 1>2:7 2>3:8"},
		{"node weights", "3 2 10/9 2/9 1 3/9 2", "", "3 1>2 2>3"},
		{"both", "3 2 011/9 2 7/9 1 7 3 8/9 2 8", "", "3 1>2:7 2>3:8"},
		{"sizes", "3 2 100/4 2/4 1 3/4 2", "", "3 1>2 2>3"},
		{"sizes and edge weights", "3 2 101/4 2 7/4 1 7 3 8/4 2 8", "", "3 1>2:7 2>3:8"},
		{"sizes and node weights", "3 2 110/4 9 2/4 9 1 3/4 9 2", "", "3 1>2 2>3"},
		{"everything", "3 2 111 2/4 9 9 2 7/4 9 9 1 7 3 8/4 9 9 2 8", "", "3 1>2:7 2>3:8"},
		{"a ring", "3 3/2 3/1 3/1 2", "", "!--input-format metis…--input-format edges"},
		{"a ring as METIS", "3 3/2 3/1 3/1 2", "metis", "3 1>2 1>3 2>3"},
		{"cut short", "6 5/2/1 3/2 4/3 5", "", "!6 nodes and 5 edges…4 lines…cut short"},
		{"a line too many", "4 3/2/1 3/2 4/3/1", "", "!line 6…last of the 4 nodes"},
		{"one-sided", "3 1/2/3/", "metis", "!disagree"},
		{"two weights", "2 1 1/2 5/1 6", "metis", "!disagree"},
		{"from 0", "2 1/1/0", "metis", `!line 3…"0" is not one of the nodes 1 to 2`},
		{"no weight", "2 1 1/2 5/1", "metis", "!line 3…lacks a weight"},
		{"a trillion nodes", "1000000000000 0", "metis", "!limit"},
	})
}

func TestAdjacencyLists(t *testing.T) {
	checkTableCases(t, load.Options{}, []tableCase{
		{"NetworkX", "#x.py/# GMT Fri May  1 03:10:46 2020/# /a b/b/c", "", "3 a>b"},
		{"a line for each node", "a b c # why/b c/c/d", "", "4 a>b a>c b>c"},
		{"a star", "0 1 2 3/1/2/3", "", "4 0>1 0>2 0>3"},
		{"both ways", "1,2,3/2,1/3,1", "", "3 1>2 1>3 2>1 3>1"},
		{"padded, with a header", "node,neighbours,/a,b,c/b,c,/c,,", "", "3 a>b a>c b>c"},
		{"a title", "My own graph//1 2 3/2 3/3", "", "3 1>2 1>3 2>3"},
		{"a sheet", workbook(sheet{"S", [][]any{{"a", "b", "c"}, {"b", "c"}, {"c"}}}), "", "3 a>b a>c b>c"},
		{"colons", "#made today/a: b c # why/b : c/d:", "", "4 a>b a>c b>c"},
		{"names with spaces", "New York: San Jose, Boston/Boston: San Jose", "", "3 New York>San Jose New York>Boston Boston>San Jose"},
		{"brackets", "a: ['b', \"c, d\"]/b: []", "", "3 a>b a>c, d"},
		{"weights", "a: b:3 c:4/b: a", "", "!line 1…weight…edge list"},
		{"attributes", "#x.py/# GMT Fri May  1 03:10:46 2020/a 1/b {}/b 0", "", "!line 4…attribute"},
		{"arrows", "1 -> 2,3/2 -> 3", "", "!--input-format adjacency"},
		{"arrows as adjacency", "1 -> 2,3/2 -> 3", "adjacency", "3 1>2 1>3 2>3"},
		{"lists after a tab", "1\t2,3/2\t3", "", "!--input-format adjacency"},
		{"lists after a tab as adjacency", "1\t2,3/2\t3", "adjacency", "3 1>2 1>3 2>3"},
		{"sinks have no line", "a b c/b c d/c d", "", "!--input-format adjacency…--input-format edges"},
		{"as adjacency", "a b c/b c d/c d", "adjacency", "4 a>b a>c b>c b>d c>d"},
		{"as edges", "a b c/b c d/c d", "edges", "4 a>b b>c c>d"},
		{"only a long row shows it", "a b x/b c/c d", "", "!row 1…--input-format adjacency"},
		{"a node on several lines", "a b/c/a d/c", "adjacency", "4 a>b a>d"},
	})
}

func TestAHubMayHaveMoreNeighboursThanATableHasColumns(t *testing.T) {
	const leaves = 70_000
	var hub, alone strings.Builder
	for leaf := range leaves {
		fmt.Fprint(&hub, " ", leaf+2)
		fmt.Fprintln(&alone, leaf+2)
	}
	for format, content := range map[string]string{
		"":          fmt.Sprintf("%d %d\n%s\n%s", leaves+1, leaves, &hub, strings.Repeat("1\n", leaves)),
		"adjacency": fmt.Sprintf("1%s\n%s", &hub, &alone),
	} {
		if edges, err := load.Read(t.Context(), listOf(t, content, storage.FileOptions{Format: format}), nil, load.Options{}); err != nil || len(edges.Tails) != leaves {
			t.Errorf("as %q: %v", format, err)
		}
	}
}

func TestMatrices(t *testing.T) {
	const (
		full, numbered = "3 A>B:5 A>C:9 B>A:5 B>C:2 C>A:9 C>B:2", "3 1>2:5 1>3:9 2>1:5 2>3:2 3>1:9 3>2:2"
		lower, upper   = "3 B>A:5 C>A:9 C>B:2", "3 A>B:5 A>C:9 B>C:2"
	)
	checkTableCases(t, load.Options{}, []tableCase{
		{"a corner", "city,A,B,C/A,0,5,9/B,5,0,2/C,9,2,0", "", full},
		{"no corner", "A B C/A 0 5 9/B 5 0 2/C 9 2 0", "", full},
		{"a title and marks", "Distances;;;/;;;/;A;B;C/A;x;5;9/B;5;x;2,0/C;9;2,0;x", "", full},
		{"labels like a header", ",u,v/u,0,1/v,1,0", "", "2 u>v v>u"},
		{"another order", ",C,A,B/A,9,0,5/B,2,5,0/C,0,9,2", "", "3 A>C:9 A>B:5 B>C:2 B>A:5 C>A:9 C>B:2"},
		{"R's names", `"","V1","V2"/"1",FALSE,TRUE/"2",TRUE,FALSE`, "", "2 1>2 2>1"},
		{"a count", "3/0 5 9/5 0 2/9 2 0", "", numbered},
		{"PHYLIP", "3/A/B 5/C 9 2", "", lower},
		{"R's dist", "  A B/B 5/C 9 2", "", lower},
		{"R's dist of numbered nodes", "  1 2 3/2 5/3 9 2/4 1 1 7", "", "4 2>1:5 3>1:9 3>2:2 4>1:1 4>2:1 4>3:7"},
		{"upper, with no first column", ",B,C/A,5,9/B,,2", "", upper},
		{"NA in the other half", ",A,B,C/A,NA,5,9/B,NA,NA,2/C,NA,NA,NA", "", upper},
		{"0 in the other half", ",A,B,C/A,0,5,9/B,0,0,2/C,0,0,0", "", "3 directed A>B:5 A>C:9 B>C:2"},
		{"no edge", ",A,B,C,D/A,0,Inf,-,4/B,,0,NaN,∞/C,NA,,0,/D,4,,,0", "", "4 A>D:4 D>A:4"},
		{"a sheet with margins", workbook(sheet{"S", [][]any{{"Title"}, {}, {nil, nil, 7, 8}, {nil, 7, 0, 1.234}, {nil, 8, "2,5", 0}}}), "", "2 directed 7>8:1.234 8>7:2.5"},

		{"0 and Inf", ",A,B,C/A,0,0,Inf/B,0,0,2/C,Inf,2,0", "", "!both 0 and Inf"},
		{"negative", ",A,B/A,0,-1/B,3,0", "", `!row 2…"-1" in column 3`},
		{"a word", ",A,B,C/A,0,5,9/B,5,0,far/C,9,2,0", "", `!row 3…"far"`},
		{"a row missing", ",A,B,C/A,0,5,9/B,5,0,2", "", `!column "C" and no such row`},
		{"a row cut short", ",A,B,C/A,0,5,9/B,5,0,2/C,9", "", "!line 4…cut short"},
		{"a long row", ",A,B,C/A,0,5,9/B,5,0,2,1/C,9,2,0", "", "!line 3…4 values"},
		{"a misspelt label", ",A,B,C/A,0,5,9/B,5,0,2/c,9,2,0", "", `!row "c" and no such column`},
		{"labels in another case", ",A,B,C/a,0,5,9/b,5,0,2/c,9,2,0", "", `!row "b" and no such column`},
		{"labels last", "A,B,C,city/0,5,9,A/5,0,2,B/9,2,0,C", "", "!column 4…first column"},
		{"only the labels", "city,A,B,C", "", "!--input-format"},
		{"a label twice", ",A,A/A,0,5/B,5,0", "matrix", "!repeated label"},
		{"not square", "0 1 1 0/1 0 0 1/1 0 0 1", "", "!3 rows of 4 columns"},
		{"a wrong count", "4/0 5 9/5 0 2/9 2 0", "matrix", "!matrix"},
		{"a node left out", "B,5/C,9,2/D,1,2,3", "matrix", "!diagonal is all edges"},
		{"totals", ",A,B,All/A,0,5,5/B,5,0,5/All,5,5,10", "", "!totals…--input-format matrix"},
		{"totals below a triangle", ",A,B,C/A,0,,/B,5,0,/C,9,2,0/Total,14,2,0", "", "!totals"},
		{"a column lost", "0,5,9,1/5,0,2,3/9,2,0,4/1,3,4,0/7,7,7,7", "", "!5 rows of 4 columns"},
		{"no labels, and a word", "0,5,9,1/5,0,far,3/9,2,0,4/1,3,4,0", "", "!may be a matrix"},
		{"no labels, and marks", "x,5,0,0/0,x,2,0/0,0,x,3/7,0,0,x", "", "!may be a matrix"},
		{"no labels, and marks, as a matrix", "x,5,0,0/0,x,2,0/0,0,x,3/7,0,0,x", "matrix", "4 directed 1>2:5 2>3:2 3>4:3 4>1:7"},
		{"a node like totals", ",A,All/A,0,5/All,5,0", "matrix", "2 A>All:5 All>A:5"},
		{"labels or entries", ",5,9/5,,2/9,2,", "", "!--header yes or --header no"},
		{"labels", ",5,9/5,,2/9,2,", " header yes", "2 5>9:2 9>5:2"},
		{"entries", ",5,9/5,,2/9,2,", " header no", numbered},
		{"matrix or list", "0 1 5/2 0 5/2 1 0", "", "!--input-format matrix…--input-format edges"},
		{"as a matrix", "0 1 5/2 0 5/2 1 0", "matrix", "3 directed 1>2:1 1>3:5 2>1:2 2>3:5 3>1:2 3>2:1"},
		{"as a list", "0 1 5/2 0 5/2 1 0", "edges", "3 0>1 2>0 2>1"},
	})
	checkTableCases(t, load.Options{Directed: true}, []tableCase{
		{"--directed and symmetric", ",A,B/A,0,1/B,1,0", "", "2 directed A>B B>A"},
		{"--directed and a whole triangle", ",A,B,C/A,0/B,5,0/C,9,2,0", "", lower},
		{"--directed and no cycle", ",A,B,C/A,,1,/B,,,1/C,,,", "", "3 directed A>B B>C"},
	})
}

func TestListsThatResembleOtherFormatsNeedNoFlag(t *testing.T) {
	checkTableCases(t, load.Options{}, []tableCase{
		{"three weighted rows", "1 2 5/2 3 6/3 1 7", "", "3 1>2 2>3 3>1"},
		{"a symmetric triangle", "2 3 1/3 1 2/1 2 3", "", "3 2>3 3>1 1>2"},
		{"unit weights", "0,1,1/1,2,1/2,0,1", "", "3 0>1 1>2 2>0"},
		{"four by four", "1 2 0.5 2020/2 3 1 2021/3 4 2 2021/4 1 1 2022", "", "4 1>2 2>3 3>4 4>1"},
		{"two by two", "0 1/1 0", "", "2 0>1 1>0"},
		{"optional numbers", "1 2 5/2 3/3 4 7/4 1 9", "", "4 1>2 2>3 3>4 4>1"},
		{"optional numbers like nodes", "1 2 4/2 3 5/3 4 2/4 5/5 6 9", "", "6 1>2 2>3 3>4 4>5 5>6"},
		{"optional words", "a b likes/b c/c a hates", "", "3 a>b b>c c>a"},
		{"a count above a path", "3/1 2 1/2 3 1", "", "3 1>2 2>3"},
		{"lines that name each other", "4 3/2 3/1 3/1 2/4 1", "", "4 4>3 2>3 1>3 1>2 4>1"},
		{"numbered rows with fractions", "1 2 5 3/2 3 5 8/3 4 18.25 3", "", "4 1>2 2>3 3>4"},
		{"column names like the keys", "from,to,km,b,c,d/A,C,3,1,1,1/B,C,2,1,1,1/D,C,2,3,1,1", "", "4 A>C B>C D>C"},
		{"a word among numbers", "0 1 5 323 sea 359/0 2 4 197 sea 85/1 3 2 312 sea 345", "", "4 0>1 0>2 1>3"},
		{"a header above optional numbers", "source,target,weight/3,2/1,2/2,3,1", "", "3 3>2 1>2 2>3"},
		{"colons in keys", "user:1,item:2/user:2,item:2", "", "3 user:1>item:2 user:2>item:2"},
	})
}

func TestAnUnusualReadingThatIsValidTooGetsANote(t *testing.T) {
	const asMatrix, asAdjacency = "could also be a matrix (--input-format matrix)", "could also be an adjacency list (--input-format adjacency)"
	checkGraphCases(t, []graphCase{
		{name: "two nodes", content: "0 5\n7 0\n", want: "undirected hops, 3 nodes: 0>5 7>0", note: asMatrix},
		{name: "three nodes", content: "4 5 9\n6 3 8\n7 1 2\n", want: "undirected hops, 6 nodes: 4>5 6>3 7>1", note: asMatrix},
		{name: "two neighbours each", content: "1 2 3\n2 3 4\n3 4 5\n4 5 1\n5 1 2\n", want: "undirected hops, 5 nodes: 1>2 2>3 3>4 4>5 5>1", note: asAdjacency},
		{name: "a star with optional weights", content: "1 0 3\n2 0 7\n3 0 1\n4 0 5\n5 0\n", want: "undirected hops, 6 nodes: 1>0 2>0 3>0 4>0 5>0", note: asAdjacency},
		{name: "every neighbour has a row", content: "2 3\n1 2 4\n3 4\n4 1 2\n", want: "!may be an adjacency list"},
		{
			name: "a path with four attributes", content: "0 1 1 1 2 1\n1 2 3 0 3 1\n2 3 3 0 2 0\n3 4 3 1 2 0\n4 5 1 0 1 1\n5 6 3 0 2 1\n",
			want: "undirected hops, 7 nodes: 0>1 1>2 2>3 3>4 4>5 5>6", note: asMatrix,
		},
		{
			name: "times within and between zones", content: "2 14 9 31 8 20\n15 3 7 22 6 18\n10 8 4 19 5 12\n30 21 18 2 9 7\n11 6 5 9 1 13\n23 17 12 7 14 3\n",
			want: "!may be a matrix",
		},
		{name: "counts, or an edge with no weight", content: "2 1\n1 2 5\n", want: "undirected hops, 2 nodes: 1>2", note: "could also be one of the list; to keep it, add --header no"},
		{name: "a mark on the diagonal", content: "999 5 9\n5 999 2\n9 2 999\n", want: "!may be a matrix"},
		{name: "two nodes and a fraction", content: "0 2.5\n2.5 0\n", want: "!may be a matrix"},
		{name: "a column by position", content: "0 1 5\n2 0 5\n2 1 0\n", opts: third, want: "undirected ints, 3 nodes: 0>1:5 2>0:5 2>1:0"},
	})
}

func TestAPathThroughUAndVHasNoHeader(t *testing.T) {
	checkTableCases(t, load.Options{}, []tableCase{
		{"letters", "S,T/T,U/U,V/V,N1/N1,N2", "", "6 S>T T>U U>V V>N1 N1>N2"},
		{"in the first row", "U,V/V,W/W,N1/N1,N2", "", "5 U>V V>W W>N1 N1>N2"},
	})
}

func TestAFormatThatContradictsTheContentIsRefused(t *testing.T) {
	checkTableCases(t, load.Options{}, []tableCase{
		{"DIMACS", "p sp 2 1/a 1 2 3", "edges", "!is DIMACS…contradicts --input-format edges"},
		{"no DIMACS", "1 2", "dimacs", "!--input-format dimacs"},
		{"no workbook", "1 2", "xlsx", "!--input-format xlsx"},
		{"a workbook", workbook(sheet{"S", [][]any{{1, 2}}}), "metis", "!xlsx…contradicts"},
		{"a matrix", ",A,B,C/A,0,5,9/B,5,0,2/C,9,2,0", "adjacency", "!is a matrix…contradicts"},
		{"METIS", "4 3/2/1 3/2 4/3", "edges", "!METIS…contradicts"},
		{"adjacency", "a: b/b: c", "edges", "!adjacency list…contradicts"},
		{"no METIS", "a b", "metis", "!not a METIS header"},
		{"no matrix", "from,to/a,b/b,c", "matrix", "!matrix"},
		{"weights", "1 2 0.5/2 3 1", "adjacency", "!edge list…contradicts"},
		{"its own name", "p sp 2 1/a 1 2 3", "DIMACS", "2 directed 1>2:3"},
	})
	_, err := files.OpenSource(files.StdioAddress, storage.FileOptions{Format: "matirx"})
	checkRefusal(t, err, `did you mean "matrix"?`)
}
