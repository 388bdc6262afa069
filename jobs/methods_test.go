package jobs_test

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs"
)

func mixedSketch() testgraph.Sketch {
	sketch := testgraph.Geometric(testgraph.Random(1), 60, 0.25)
	sketch.Add(testgraph.Ring(7))
	return sketch
}

// flagsFor returns flags that give a method the richest graph that it takes.
func flagsFor(t *testing.T, kind config.Kind, method algo.Info) []string {
	t.Helper()
	flags := []string{"--method", method.Name}
	if method.Accepts&algo.Undirected == 0 {
		flags = append(flags, "--directed")
	}
	if method.Accepts&algo.Weighted != 0 {
		flags = append(flags, "--weight km")
	}
	switch kind {
	case config.Pairs:
		flags = append(flags, "--sources", writeFile(t, "a.csv", "id\n1\n2\n3\n61\n"), "--targets", writeFile(t, "b.csv", "id\n3\n20\n30\n40\n64\n"))
	case config.Capacity:
		flags = append(flags, "--capacity tonnes")
	case config.Nearest:
		flags = append(flags, "--count 2 --targets", writeFile(t, "b.csv", "id\n3\n20\n30\n40\n64\n"))
	case config.Reach:
		flags = append(flags, "--within 2,30")
	default:
	}
	if givesPaths(kind, method) {
		flags = append(flags, "--paths")
	}
	return flags
}

func givesPaths(kind config.Kind, method algo.Info) bool {
	return kind.Takes("paths") && kind != config.APSP && method.Name != "labels"
}

func forEachMethod(t *testing.T, test func(t *testing.T, kind config.Kind, flags []string)) {
	t.Helper()
	for _, kind := range config.Kinds() {
		for _, method := range jobs.Methods(kind) {
			t.Run(string(kind)+"/"+method.Name, func(t *testing.T) { test(t, kind, flagsFor(t, kind, method)) })
		}
	}
}

func TestEveryMethodReachesEveryStore(t *testing.T) {
	edges := writeSketch(t, mixedSketch())
	stores := []string{sqliteSite(t).store, postgresSite(t).store}
	firstSeen := regexp.MustCompile(` \d{4}-\d\d-\d\dT\S+$`) // which is each run's own time
	forEachMethod(t, func(t *testing.T, kind config.Kind, flags []string) {
		var stored [][]string
		for _, store := range stores {
			summary := mustRun(t, jobOf(t, kind, append(flags, "--from", edges, "--to", store, "--max-shrink 1")...))
			lines := storedRows(t, store, jobs.Query{Name: string(kind)})
			for i, line := range lines {
				lines[i] = firstSeen.ReplaceAllString(line, "")
			}
			stored = append(stored, lines)
			if rows := len(stored[len(stored)-1]); summary.Method != flags[1] || summary.Check.Values == 0 || int(*summary.Rows) != rows {
				t.Errorf("%s checked %d values and reports %d of %d rows", summary.Method, summary.Check.Values, *summary.Rows, rows)
			}
		}
		wantRows(t, stored[1], stored[0]...)
	})
}

func TestRowOrderAndThreadsDoNotChangeAResult(t *testing.T) {
	lines := strings.SplitAfter(readFile(t, writeSketch(t, mixedSketch())), "\n")
	forward := strings.Join(lines, "")
	slices.Reverse(lines[1:])
	backward := strings.Join(lines, "")
	forEachMethod(t, func(t *testing.T, kind config.Kind, flags []string) {
		var results [2]bytes.Buffer
		for i, c := range []struct{ edges, threads string }{{forward, "1"}, {backward, "5"}} {
			runner := jobs.Runner{Stdin: strings.NewReader(c.edges), Stdout: &results[i]}
			if _, err := runner.Run(t.Context(), jobOf(t, kind, append(flags, "--from - --to - --threads", c.threads)...)); err != nil {
				t.Fatal(err)
			}
		}
		if results[0].Len() == 0 || !bytes.Equal(results[0].Bytes(), results[1].Bytes()) {
			t.Errorf("the results differ:\n%s\n%s", &results[0], &results[1])
		}
	})
}

func TestEveryLayoutShowsTheSameRows(t *testing.T) {
	edges := writeSketch(t, mixedSketch())
	halves := writeFile(t, "halves.csv", strings.ReplaceAll(readFile(t, edges), "\n", ".5\n")[len("source,target,km,tonnes.5\n"):])
	for _, store := range []string{sqliteSite(t).store, postgresSite(t).store} {
		for _, flags := range []string{
			"--from " + edges,
			"--from " + edges + " --directed --weight km",
			"--from " + edges + " --max-distance 2",
			"--from " + halves + " --weight 4 --max-distance 7.5",
		} {
			var want []string
			for _, layout := range []string{"rows", "packed", "labels"} {
				mustRun(t, jobOf(t, config.APSP, flags, "--to", store, "--layout", layout))
				got := storedRows(t, store, jobs.Query{Name: "apsp"})
				if want == nil {
					want = got
				}
				if !slices.Equal(got, want) || len(got) == 0 {
					t.Errorf("%s: the layout %s shows %d rows, which are not the %d of the layout rows", flags, layout, len(got), len(want))
				}
			}
		}
	}
}
