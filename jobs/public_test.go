package jobs_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/jobs"
)

// The figures were computed with igraph and SciPy. Each has a count, a sum and,
// where it is known, a maximum.
var publicGraphs = []struct{ file, flags, size, apsp, cycles string }{
	{"facebook_combined.txt.gz", "", "4039 88234", "16309482 60222874 8", "3964 11895 6"},
	{"ca-GrQc.txt.gz", "", "5242 14484", "17288028 104566896 17", "3913 11923 10"},
	{"email-Enron.txt.gz", "", "36692 183831", "1135395466 4570129642 13", "25279 76792 7"},
	{"gowalla.txt.gz", "", "196591 950327", "", "142615 475680"},
	{"paradise.txt.gz", "", "542102 794545", "", "220638 1166621"},
	{"London_tube_lines.csv", "--source 2 --target 3", "650 807", "421850 4541618 28", "471 3949 18"},
	{"wiki-Vote.txt.gz", "--directed", "7115 103689", "11945832 39911161 10", "1300 3157 9"},
	{"soc-sign-bitcoinotc.csv.gz", "--directed", "5881 35592", "27684617 102956684 11", "4760 9651 8"},
	{"p2p-Gnutella31.txt.gz", "--directed", "62586 147892", "", "14149 126671"},
	{"rome99.gr.gz", "", "3353 8859", "11239256 160839610183 77403", "3353 1490963 14178"},
	{"flights.csv.gz", "--directed --weight km", "3214 36906", "10030049 99775230271 42065", "3173 2244031 31874"},
}

func TestReferenceFigures(t *testing.T) {
	if testing.Short() {
		t.Skip("large graphs")
	}
	for _, public := range publicGraphs {
		t.Run(public.file, func(t *testing.T) {
			flags := []string{"--from=" + testgraph.Public(t, public.file), public.flags, "--to none"}
			s := mustRun(t, jobOf(t, config.Cycles, flags...))
			got := fmt.Sprintln(s.Nodes, s.Edges, *s.OnCycle, s.Sum, s.Max)
			if want := public.size + " " + public.cycles; !strings.HasPrefix(strings.TrimSpace(got)+" ", want+" ") {
				t.Errorf("cycles: got %s, want %s", got, want)
			}
			if public.apsp == "" {
				return
			}
			s = mustRun(t, jobOf(t, config.APSP, append(flags, "--layout packed")...))
			if got := strings.TrimSpace(fmt.Sprintln(*s.Rows, s.Sum, s.Max)); got != public.apsp {
				t.Errorf("apsp: got %s, want %s", got, public.apsp)
			}
		})
	}
}

// publicRows returns the lines of a public file, split at the separator.
func publicRows(t *testing.T, name, separator string) (rows [][]string) {
	t.Helper()
	for line := range strings.Lines(readFile(t, testgraph.Public(t, name))) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), separator))
	}
	return rows
}

// TestPgRoutingCases runs pgRouting's own edge and pair queries.
func TestPgRoutingCases(t *testing.T) {
	var edges []string
	for _, row := range publicRows(t, "pgrouting/edges.csv", ",")[1:] {
		edges = append(edges, strings.Join(row[:5], " "))
	}
	at := postgresSite(t)
	at.put("edges", "id bigint, source bigint, target bigint, cost float8, reverse_cost float8", edges)
	for _, row := range publicRows(t, "pgrouting/cases.csv", ",")[1:] {
		file, lastEdge, reverseCost, directed, asked := row[0], row[1], row[2] == "true", row[3], row[4]
		t.Run(file, func(t *testing.T) {
			flags := []string{"--from=" + at.store, "--weight cost --name result --max-shrink 1", "--directed=" + directed}
			if reverseCost {
				flags = append(flags, "--reverse-weight reverse_cost", "--edges=SELECT id, source, target, cost, reverse_cost FROM edges WHERE id <= "+lastEdge)
			} else {
				// pgRouting skips an edge with a negative cost.
				flags = append(flags, "--skip-bad-rows", "--edges=SELECT source, target, cost FROM edges WHERE id <= "+lastEdge)
			}
			kind := config.APSP
			if asked != "all" {
				values := strings.NewReplacer(":", ",", " ", "),(").Replace(asked)
				kind, flags = config.Pairs, append(flags, "--pairs=SELECT * FROM (VALUES ("+values+")) AS combinations (source, target)")
			}
			mustRun(t, jobOf(t, kind, flags...))
			var want []string
			for _, answer := range publicRows(t, "pgrouting/"+file, ",")[1:] {
				want = append(want, strings.Join(answer, "|"))
			}
			wantRows(t, testpostgres.Lines(t, at.store,
				"SELECT source, target, distance FROM graphdist.result WHERE source <> target AND distance IS NOT NULL"), want...)
		})
	}
}

func TestGraphalyticsCases(t *testing.T) {
	for _, c := range []struct{ graph, answers, source, flags string }{
		{"example-directed", "BFS", "1", "--directed"},
		{"example-directed", "SSSP", "1", "--directed --weight 3"},
		{"example-undirected", "BFS", "2", ""},
		{"example-undirected", "SSSP", "2", "--weight 3"},
	} {
		t.Run(c.graph+"-"+c.answers, func(t *testing.T) {
			stem, store := "graphalytics/"+c.graph, sqliteSite(t).store
			nodes := testgraph.Public(t, stem+".v")
			mustRun(t, jobOf(t, config.Pairs, "--from="+testgraph.Public(t, stem+".e"), "--nodes="+nodes, "--targets="+nodes,
				"--sources", writeFile(t, "source.txt", c.source), "--to", store, c.flags))
			rows := storedRows(t, store, jobs.Query{Name: "pairs"})
			for _, answer := range publicRows(t, stem+"-"+c.answers, " ") {
				at := slices.IndexFunc(rows, func(row string) bool { return strings.Fields(row)[1] == answer[0] })
				want, err := strconv.ParseFloat(answer[1], 64)
				if at < 0 || err != nil {
					t.Fatalf("no row answers %q (%v)", answer, err)
				}
				row := rows[at]
				got, err := strconv.ParseFloat(strings.Fields(row)[2], 64)
				unreachable := want >= math.MaxInt64
				if unreachable != strings.HasSuffix(row, "unreachable") || !unreachable && (err != nil || math.Abs(got-want) > 1e-12) {
					t.Errorf("got the row %q, want the distance %s", row, answer[1])
				}
			}
		})
	}
}
