package jobs_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs"
)

// writePairs saves random pairs of the nodes from first up to end.
func writePairs(t *testing.T, count, first, end int) string {
	t.Helper()
	random, text := testgraph.Random(2), []byte("source,target\n")
	for range count {
		text = fmt.Appendf(text, "%d,%d\n", first+random.IntN(end-first), first+random.IntN(end-first))
	}
	return writeFile(t, "pairs.csv", string(text))
}

func wasReplanned(s *jobs.Summary) bool {
	return slices.ContainsFunc(s.Notes, func(note string) bool { return strings.Contains(note, "planned again") })
}

func TestARunThatIsFarOverItsForecastChangesItsMethod(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	// Most arcs lie on a path, so samples promise a small hierarchy. The pairs lie in a random graph.
	sketch := testgraph.Path(150_000)
	first := sketch.Add(testgraph.Gnm(testgraph.Random(1), 9000, 27_000))
	sketch.Join(0, first)
	flags := "--to - --weight km --from " + writeSketch(t, sketch) + " --pairs " + writePairs(t, 60_000, first, sketch.Nodes)
	run := func(more string) (*jobs.Summary, string) {
		var rows bytes.Buffer
		summary, err := jobs.Runner{Stdout: &rows}.Run(t.Context(), jobOf(t, config.Pairs, flags, more))
		if err != nil {
			t.Fatal(err)
		}
		return summary, rows.String()
	}
	planned := mustRun(t, jobOf(t, config.Pairs, flags, "--dry-run --to none"))
	_, want := run("--method bidirectional")
	var notes [][]string
	for _, threads := range []string{"--threads 1", "--threads 5"} {
		summary, rows := run(threads)
		if notes = append(notes, summary.Notes); !wasReplanned(summary) || summary.Method == planned.Method || rows != want {
			t.Errorf("%s: planned %s, ran %s, with the notes %q; the rows are right: %v", threads, planned.Method, summary.Method, summary.Notes, rows == want)
		}
	}
	if !slices.Equal(notes[0], notes[1]) {
		t.Errorf("the threads change the course of a run: %q", notes)
	}
}

func TestThePublishedLayoutStaysWhileItFits(t *testing.T) {
	edges := writeSketch(t, testgraph.PowerLaw(testgraph.Random(1), 600, 1500, 2.3))
	for name, open := range map[string]func(*testing.T) site{"sqlite": sqliteSite, "postgres": postgresSite} {
		t.Run(name, func(t *testing.T) {
			flags := "--force --from " + edges + " --to " + open(t).store
			for _, step := range []struct{ flags, layout string }{
				{"--layout labels", "labels"},
				{"--dry-run", "labels"},
				{"", "labels"},
				{"--layout rows", "rows"},
				{"", "rows"},
				{"--max-result-size 1MB", "packed"},
			} {
				if s := mustRun(t, jobOf(t, config.APSP, flags, step.flags)); s.Layout != step.layout {
					t.Fatalf("with %q the layout is %s, want %s", step.flags, s.Layout, step.layout)
				}
			}
		})
	}
}

func TestTheForecastCountsLongPaths(t *testing.T) {
	const nodes = 20_000
	loop := "--directed --from " + writeSketch(t, testgraph.RandomConveyor(testgraph.Random(1), 200, 10))
	for _, c := range []struct {
		kind  config.Kind
		flags string
	}{
		{config.Pairs, "--from " + writeSketch(t, testgraph.Path(nodes)) + " --pairs " + writePairs(t, 200, 0, nodes)},
		{config.Cycles, loop},
		{config.Rings, loop},
		{config.Cycles, loop + " --min-edges 3"},
		{config.Cycles, "--from " + writeSketch(t, testgraph.Ring(600))},
	} {
		flags := c.flags + " --to " + sqliteSite(t).store
		if c.kind.Takes("paths") {
			flags += " --paths"
		}
		forecast := mustRun(t, jobOf(t, c.kind, flags, "--dry-run")).Plan[0].Bytes
		above := int64(3)
		if c.kind == config.Rings {
			above = 4 // The forecast cannot tell how many nodes share a ring.
		}
		if stored := mustRun(t, jobOf(t, c.kind, flags)).Bytes; stored > 3*forecast || forecast > above*stored {
			t.Errorf("%s %s: forecast %d bytes, and stored %d", c.kind, c.flags, forecast, stored)
		}
	}
}
