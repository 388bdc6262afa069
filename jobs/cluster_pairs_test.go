package jobs_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/jobs"
)

func nodeList(t *testing.T, first, end int) string {
	t.Helper()
	text := []byte("id\n")
	for node := first; node < end; node++ {
		text = fmt.Appendln(text, node)
	}
	return writeFile(t, "nodes.csv", string(text))
}

func TestShardsOfPairsGiveTheFileOfOneMachine(t *testing.T) {
	sketch, random := testgraph.Grid(15, 20), testgraph.Random(1)
	edges, listed := []byte("source,target,km\n"), []byte("source,target\n")
	for i, tail := range sketch.Tails {
		edges = fmt.Appendf(edges, "%d,%d,0.%d\n", tail, sketch.Heads[i], 1+random.IntN(3))
		listed = fmt.Appendf(listed, "%d,%d\n", random.IntN(305), random.IntN(305)) // a few are unknown
	}
	from, list := "--from "+writeFile(t, "edges.csv", string(edges)), " --pairs "+writeFile(t, "pairs.csv", string(listed))
	cross := func(sources, targets int) string {
		return fmt.Sprint(" --sources ", nodeList(t, 302-sources, 302), " --targets ", nodeList(t, 302-targets, 302))
	}
	cluster := testpostgres.Database(t)
	serve(t, config.Worker{Cluster: cluster, Threads: 1}, 2)
	for name, c := range map[string]struct {
		flags  string
		shards int
	}{
		"a list, with reals and paths":   {"--method bidirectional --weight km --paths" + list, 8},
		"a directed list with a limit":   {"--method hierarchy --directed --max-distance 9" + list, 8},
		"fewer searches than shards":     {"--method bidirectional" + cross(302, 5), 8},
		"an approximation of two rounds": {"--method spanner --paths --max-distance 1" + cross(262, 262), 2},
	} {
		t.Run(name, func(t *testing.T) {
			one, many := filepath.Join(t.TempDir(), "one.csv"), filepath.Join(t.TempDir(), "many.csv")
			alone := mustRun(t, jobOf(t, config.Pairs, from, c.flags, "--to", one))
			shared := mustRun(t, jobOf(t, config.Pairs, from, c.flags, "--to", many, "--cluster", cluster))
			if want, got := readFile(t, one), readFile(t, many); got != want {
				t.Errorf("the files differ:\n%.2000s", cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n")))
			}
			// A sum of reals may differ in its last digits.
			wantEnoughChecked(t, alone, shared)
			ignored := cmpopts.IgnoreFields(jobs.Outcome{}, "Sum", "Where", "Query", "Check")
			if diff := cmp.Diff(alone.Outcome, shared.Outcome, ignored, cmpopts.EquateApprox(1e-9, 0)); diff != "" || shared.Shards.Done != c.shards {
				t.Errorf("shards %+v, and the summaries differ by:\n%s", shared.Shards, diff)
			}
		})
	}
}

// wantEnoughChecked allows for shards that each draw a sample of their own.
func wantEnoughChecked(t *testing.T, alone, shared *jobs.Summary) {
	t.Helper()
	for _, check := range []*jobs.Check{alone.Check, shared.Check} {
		if check.Total != alone.Check.Total || check.Stored > check.Total || check.Values < min(check.Total, 1000) {
			t.Errorf("one machine checked %+v, and the cluster %+v", alone.Check, shared.Check)
		}
	}
}
