package jobs_test

import (
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testneo4j"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/jobs"
)

const bitcoin = "soc-sign-bitcoinotc.csv.gz"

// The figures are from plain searches: the nodes on a cycle, the sum of their lengths, and the longest.
func TestRingFigures(t *testing.T) {
	for flags, want := range map[string]string{
		"--min-edges 3":                      "3253 11055 8",
		"--time 4 --window 7d":               "2266 4604 7",
		"--min-edges 3 --time 4 --window 7d": "521 1846 8",
	} {
		for _, paths := range []string{"", "--paths"} {
			s := mustRun(t, jobOf(t, config.Cycles, "--from="+testgraph.Public(t, bitcoin), "--directed --to none", flags, paths))
			if got := fmt.Sprint(*s.OnCycle, " ", *s.Sum, " ", *s.Max); got != want {
				t.Errorf("%s %s: got %s, want %s", flags, paths, got, want)
			}
		}
	}
}

func readBitcoin(t *testing.T) [][]string {
	t.Helper()
	text, err := gzip.NewReader(strings.NewReader(readFile(t, testgraph.Public(t, bitcoin))))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// cyclesByEdges has the edges of each row, under the row's first value.
type cyclesByEdges struct {
	column int
	edges  map[any][]any
}

func (c *cyclesByEdges) Columns(names []string) error {
	c.column, c.edges = slices.Index(names, "edges"), map[any][]any{}
	return nil
}

func (c *cyclesByEdges) Row(values []any) error {
	if edges, isList := values[c.column].([]any); isList {
		c.edges[values[0]] = slices.SortedFunc(slices.Values(edges), func(a, b any) int { return int(a.(int64) - b.(int64)) })
	}
	return nil
}

func storedEdges(t *testing.T, store, name string) map[any][]any {
	t.Helper()
	opened, err := jobs.OpenStore(t.Context(), config.Store{In: store})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = opened.Close() }()
	var rows cyclesByEdges
	if err := opened.Query(t.Context(), jobs.Query{Name: name}, &rows); err != nil {
		t.Fatal(err)
	}
	return rows.edges
}

func TestNoRingIsNewBecauseATieFellTheOtherWay(t *testing.T) {
	payments, store := readBitcoin(t), sqliteSite(t).store
	// Half of the changed edges go, and half come.
	isChanged := func(edge any) bool { return edge.(int64)%100 == 0 }
	night := func(missing int, flags string) (summary *jobs.Summary, rings, ofNode map[any][]any) {
		text := []byte("source,target,at,id\n")
		for _, id := range testgraph.Random(uint64(missing)).Perm(len(payments)) {
			if row := payments[id]; id%200 != missing {
				text = fmt.Appendf(text, "%s,%s,%s,%d\n", row[0], row[1], row[3], id)
			}
		}
		flags += " --directed --min-edges 3 --edge-key id --paths --from " + writeFile(t, "payments.csv", string(text)) + " --to " + store
		mustRun(t, jobOf(t, config.Cycles, flags))
		return mustRun(t, jobOf(t, config.Rings, flags)), storedEdges(t, store, "rings"), storedEdges(t, store, "cycles")
	}
	for _, flags := range []string{"", "--time at --window 30d"} {
		_, oldRings, oldOfNode := night(0, flags)
		summary, rings, ofNode := night(100, flags)
		explained := map[string]bool{}
		for node, edges := range ofNode {
			if old := oldOfNode[node]; slices.ContainsFunc(slices.Concat(old, edges), isChanged) {
				explained[fmt.Sprint(edges)] = true
			} else if !slices.Equal(old, edges) {
				t.Errorf("%s: node %v went from the edges %v to %v", flags, node, old, edges)
			}
		}
		var added int64
		for ring, edges := range rings {
			if _, isOld := oldRings[ring]; !isOld {
				if added++; !explained[fmt.Sprint(edges)] {
					t.Errorf("%s: the ring %v of the edges %v is new for no reason", flags, ring, edges)
				}
			}
		}
		gone := int64(len(oldRings)-len(rings)) + added
		if changes := summary.Rings; added == 0 || changes.New != added || int64(len(changes.NewRings)) != added || changes.Gone != gone {
			t.Errorf("%s: %d rings are new and %d gone, but the summary has %d and %d", flags, added, gone, changes.New, changes.Gone)
		}
	}
}

func TestAClusterGivesEachRingOnce(t *testing.T) {
	from := "--from " + writeSketch(t, testgraph.Grid(6, 8))
	tenths := "--weight km --from " + writeFile(t, "tenths.csv", "source,target,km\n1,2,0.1\n2,3,0.2\n3,1,0.7\n3,4,1.1\n4,1,0.3\n4,5,0.1\n5,1,0.1\n")
	cluster := testpostgres.Database(t)
	serve(t, config.Worker{Cluster: cluster, Threads: 2}, 2)
	for _, c := range []struct {
		kind         config.Kind
		flags, store string
	}{
		{config.Rings, from + " --sum km --no-through " + nodeList(t, 0, 9), cluster},
		{config.Rings, from + " --time tonnes --window 3 --weight km", sqliteSite(t).store},
		{config.Rings, tenths, sqliteSite(t).store},
		{config.Cycles, from + " --time tonnes --min-edges 2 --paths --sum km", cluster},
		{config.Cycles, from + " --min-edges 1", cluster},
	} {
		flags := []string{c.flags, "--force --to", c.store}
		shared := mustRun(t, jobOf(t, c.kind, append(flags, "--shards 5 --cluster", cluster)...))
		got := storedRows(t, c.store, jobs.Query{Name: shared.Name})
		alone := mustRun(t, jobOf(t, c.kind, flags...))
		wantRows(t, got, storedRows(t, c.store, jobs.Query{Name: alone.Name})...)
		if diff := cmp.Diff(alone.Outcome, shared.Outcome, cmpopts.IgnoreFields(jobs.Outcome{}, "Bytes", "Notes", "Check", "Rings")); diff != "" || len(got) == 0 {
			t.Errorf("%s: the summaries of %d rows differ:\n%s", c.flags, len(got), diff)
		}
		if c.kind == config.Rings && (shared.Rings.New != int64(len(got)) || alone.Rings.New != 0) {
			t.Errorf("%s: of %d rings, %+v and then %+v", c.flags, len(got), shared.Rings, alone.Rings)
		}
	}
}

func TestThePrintedQueryMatchesARingsMembers(t *testing.T) {
	server := testneo4j.Open(t)
	server.Rows("CREATE (a:Account {id: 3, code: '3'})-[:PAID]->(:Account {id: 2, code: '2'})-[:PAID]->(:Shop {id: 1, code: '1'})-[:PAID]->(a), (:Account {id: 7, code: '03'})")
	file := "--from " + writeFile(t, "edges.csv", "source,target\n3,2\n2,1\n1,3\n")
	for flags, want := range map[string]string{
		"--nodes Account|Shop --node-key id --from " + server.URL:    "[1 3 2]",
		"--nodes Account|Shop --node-key id|id --from " + server.URL: "[2 1 3]",
		"--node-key code " + file:                                    "[1 3 2]",
	} {
		summary := mustRun(t, jobOf(t, config.Rings, flags, "--directed --max-shrink 1 --to", server.URL))
		if got := server.Rows("CALL () { " + summary.Query + " } RETURN [n IN members | n.id]"); len(got) != 1 || fmt.Sprint(got[0][0]) != want {
			t.Errorf("%s: the members are %v, want %s", flags, got, want)
		}
	}
}
