package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs"
)

const (
	textEdges     = "source text, target text"
	weightedEdges = "source text, target text, cost bigint"
)

// smallCases are inputs that similar products have got wrong. Rows are
// separated by commas.
var smallCases = []struct {
	name           string
	kind           config.Kind
	flags          string
	columns, edges string
	pairs, want    string
}{
	{
		name: "a tail off a directed triangle", kind: config.Cycles, flags: "--directed --paths",
		columns: textEdges, edges: "a b, b c, c a, c d",
		want: "a 3 3 [a b c], b 3 3 [b c a], c 3 3 [c a b], d - - -",
	},
	{
		name: "a triangle and a five-cycle at one node", kind: config.Cycles,
		columns: textEdges, edges: "a b, b c, c a, c p, p q, q r, r s, s c",
		want: "a 3 3, b 3 3, c 3 3, p 5 5, q 5 5, r 5 5, s 5 5",
	},
	{
		name: "out and back is no cycle", kind: config.Cycles,
		columns: textEdges, edges: "a b, b c, c a, c x, x p, p q, q r, r p",
		want: "a 3 3, b 3 3, c 3 3, p 3 3, q 3 3, r 3 3, x - -",
	},
	{
		name: "a cycle beyond the limit", kind: config.Cycles, flags: "--max-distance 4",
		columns: textEdges, edges: "a b, b c, c a, c p, p q, q r, r s, s c",
		want: "a 3 3, b 3 3, c 3 3, p - -, q - -, r - -, s - -",
	},
	{
		name: "a cycle of length zero", kind: config.Cycles, flags: "--directed --weight cost",
		columns: weightedEdges, edges: "a b 1, b c 0, c b 0, b d 1",
		want: "a - -, b 0 0, c 0 0, d - -",
	},
	{
		name: "paths end despite a cycle of length zero", kind: config.Pairs, flags: "--directed --weight cost --paths",
		columns: weightedEdges, edges: "a b 1, b c 0, c b 0, b d 1", pairs: "a d, c d",
		want: "a d 2 2 ok [a b d], c d 1 1 ok [c b d]",
	},
	{
		name: "no cycle at all", kind: config.Girth,
		columns: textEdges, edges: "a b, b a, b c, c c",
		want: "- - -",
	},
	{
		name: "every status", kind: config.Pairs,
		columns: textEdges, edges: "a b, island rock", pairs: "a b, a a, a b, a nobody, a island",
		want: "a b 1 1 ok, a a 0 0 ok, a nobody - - unknown_node, a island - - unreachable",
	},
	{
		name: "the cheaper parallel edge last", kind: config.APSP, flags: "--directed --weight cost",
		columns: weightedEdges, edges: "10 20 2, 10 20 1",
		want: "10 20 1",
	},
	{
		name: "the cheaper parallel edge first", kind: config.APSP, flags: "--directed --weight cost",
		columns: weightedEdges, edges: "10 20 1, 10 20 2",
		want: "10 20 1",
	},
	{
		name: "only the reverse arc", kind: config.APSP, flags: "--directed --weight cost --reverse-weight reverse_cost",
		columns: weightedEdges + ", reverse_cost bigint", edges: "a b -1 1",
		want: "b a 1",
	},
	{
		name: "the sides meet before the shortest path is seen", kind: config.Pairs, flags: "--weight cost",
		columns: "source text, target text, cost real", edges: "1 2 1, 2 3 1, 3 1 1.5", pairs: "3 1",
		want: "3 1 1.5 1.5 ok",
	},
	{
		name: "extreme keys", kind: config.APSP, flags: "--directed",
		columns: "source bigint, target bigint", edges: "-1 0, 2147483648 9007199254740992, 9007199254740993 9223372036854775807",
		want: "-1 0 1, 2147483648 9007199254740992 1, 9007199254740993 9223372036854775807 1",
	},
	{
		name: "weights past 2^53", kind: config.APSP, flags: "--directed --weight cost",
		columns: weightedEdges, edges: "a b 9007199254740993, b c 2",
		want: "a b 9007199254740993, b c 2, a c 9007199254740995",
	},
	{
		name: "keys that differ by zeros", kind: config.APSP, flags: "--directed",
		columns: textEdges, edges: "007 7, 7 x",
		want: "007 7 1, 7 x 1, 007 x 2",
	},
	{
		name: "a longer way carries more", kind: config.Capacity, flags: "--directed --weight cost --capacity tonnes",
		columns: weightedEdges + ", tonnes bigint", edges: "a b 1 5, a b 4 9, a b 6 7, b c 1 8",
		want: "a b 5 1, a b 9 4, b c 8 1, a c 5 2, a c 8 5",
	},
	{
		name: "shorter legs make a longer way", kind: config.Capacity, flags: "--directed --weight cost --legs",
		columns: weightedEdges, edges: "a c 5, a b 3, b c 3", pairs: "a c",
		want: "a c 5 5, a c 3 6",
	},
}

func TestSmallCases(t *testing.T) {
	atEachSite(t, func(t *testing.T, at site) {
		for i, c := range smallCases {
			t.Run(c.name, func(t *testing.T) {
				name := fmt.Sprint("case", i)
				flags := []string{at.from(at.put("edges", c.columns, strings.Split(c.edges, ", "))), "--name", name, c.flags}
				if c.pairs != "" {
					flags = append(flags, "--pairs", at.put("asked", textEdges, strings.Split(c.pairs, ", ")))
				}
				mustRun(t, jobOf(t, c.kind, flags...))
				wantRows(t, storedRows(t, at.store, jobs.Query{Name: name}), strings.Split(c.want, ", ")...)
			})
		}
	})
}

func TestGirthOfATriangleListedBothWays(t *testing.T) {
	atEachSite(t, func(t *testing.T, at site) {
		from := at.from(at.put("edges", textEdges, []string{"a b", "b a", "b c", "c b", "c a", "a c"}))
		for flags, want := range map[string]string{"--name plain": "3", "--name directed --directed": "2"} {
			summary := mustRun(t, jobOf(t, config.Girth, from, flags))
			row := storedRows(t, at.store, jobs.Query{Name: summary.Name})[0]
			if summary.Girth.String() != want || !strings.HasPrefix(row, want+" "+want+" [") {
				t.Errorf("%s: girth %v, stored as %q", flags, summary.Girth, row)
			}
		}
	})
}

func TestCrossedListsWithUnknownNodes(t *testing.T) {
	atEachSite(t, func(t *testing.T, at site) {
		summary := mustRun(t, jobOf(t, config.Pairs, at.from(at.put("edges", textEdges, []string{"a b", "b c", "c d"})),
			"--sources", at.put("depots", "id text", []string{"a", "x", "a"}),
			"--targets", at.put("shops", "id text", []string{"b", "c", "d", "y"}), "--max-distance 2"))
		wantRows(t, storedRows(t, at.store, jobs.Query{Name: "pairs"}),
			"a b 1 1 ok", "a c 2 2 ok", "a d - 3 too_far", "a y - - unknown_node",
			"x b - - unknown_node", "x c - - unknown_node", "x d - - unknown_node", "x y - - unknown_node")
		if got := fmt.Sprint(summary.Statuses, *summary.Nearest, *summary.Farthest); got != "map[ok:2 too_far:1 unknown_node:5 unreachable:0] {a b 1} {a c 2}" {
			t.Errorf("the summary has %s", got)
		}
	})
}

// The whole matrix would take 98 MB.
func TestALongRingStreams(t *testing.T) {
	summary := mustRun(t, jobOf(t, config.APSP, "--from", writeSketch(t, testgraph.Ring(7000)), "--to none --threads 2 --max-memory 90MB"))
	if summary.Max.String() != "3500" || *summary.Rows != 7000*6999 {
		t.Errorf("max %v in %d rows", summary.Max, *summary.Rows)
	}
}

func TestPairsAcrossComponentsTakeNoSpace(t *testing.T) {
	for nodes, at := range map[int]func(*testing.T) site{46341: sqliteSite, 65537: postgresSite} {
		t.Run(fmt.Sprint(nodes), func(t *testing.T) {
			const long = 301
			sketch := testgraph.Path(long)
			for sketch.Nodes < nodes {
				sketch.Add(testgraph.Path(2))
			}
			store := at(t).store
			summary := mustRun(t, jobOf(t, config.APSP, "--from", writeSketch(t, sketch), "--to", store, "--layout packed"))
			if int(*summary.Rows) != long*(long-1)+nodes-long || summary.Bytes > int64(250*nodes) {
				t.Errorf("%d rows in %d bytes", *summary.Rows, summary.Bytes)
			}
			wantRows(t, storedRows(t, store, jobs.Query{Name: "apsp", Keys: []string{"0", "300"}}), "0 300 300")
			wantRows(t, storedRows(t, store, jobs.Query{Name: "apsp", Keys: []string{fmt.Sprint(nodes - 1)}}), fmt.Sprint(nodes-1, nodes-2, 1))
		})
	}
}
