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

func TestShardsBetweenListsGiveTheFileOfOneMachine(t *testing.T) {
	from := "--from " + writeSketch(t, testgraph.Grid(15, 20))
	// The last nodes of these lists are unknown.
	few, many := nodeList(t, 295, 303), nodeList(t, 100, 303)
	cluster := testpostgres.Database(t)
	serve(t, config.Worker{Cluster: cluster, Threads: 1}, 2)
	for name, c := range map[string]struct {
		flags  string
		shards int
	}{
		"catchments":              {"--method dijkstra --weight km --max-distance 20 --sources " + many, 4},
		"directed hops":           {"--method bfs --weight none --directed --targets " + many, 4},
		"sweeps from the targets": {"--method hierarchy --weight km --sources " + many + " --targets " + few, 4},
		"searches from few":       {"--method dijkstra --weight km --targets " + few, 1},
		"no sources":              {"--method hierarchy --weight km --allow-empty --sources " + nodeList(t, 0, 0), 1},
	} {
		t.Run(name, func(t *testing.T) {
			one, shards := filepath.Join(t.TempDir(), "one.csv"), filepath.Join(t.TempDir(), "shards.csv")
			alone := mustRun(t, jobOf(t, config.APSP, from, c.flags, "--to", one))
			shared := mustRun(t, jobOf(t, config.APSP, from, c.flags, "--to", shards, "--shards 4 --cluster", cluster))
			if want, got := readFile(t, one), readFile(t, shards); got != want {
				t.Errorf("the files differ:\n%.2000s", cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n")))
			}
			wantEnoughChecked(t, alone, shared)
			ignored := cmpopts.IgnoreFields(jobs.Outcome{}, "Where", "Query", "Notes", "Check")
			if diff := cmp.Diff(alone.Outcome, shared.Outcome, ignored); diff != "" || shared.Shards.Done != c.shards {
				t.Errorf("shards %+v, and the summaries differ by:\n%s", shared.Shards, diff)
			}
		})
	}
}

func TestCatchmentsAreTheOKRowsOfThePairsJobThatAdvisesThem(t *testing.T) {
	flags := fmt.Sprint("--from ", writeSketch(t, testgraph.Grid(15, 20)), " --weight km --max-distance 20",
		" --sources ", nodeList(t, 100, 303), " --targets ", nodeList(t, 150, 200))
	paired, near := filepath.Join(t.TempDir(), "pairs.csv"), filepath.Join(t.TempDir(), "near.csv")
	summary := mustRun(t, jobOf(t, config.Pairs, flags, "--to", paired))
	if !strings.Contains(fmt.Sprint(summary.Notes), "graphdist apsp with the same --sources, --targets and --max-distance") {
		t.Errorf("the statuses are %v, and the notes %q", summary.Statuses, summary.Notes)
	}
	mustRun(t, jobOf(t, config.APSP, flags, "--to", near))
	var want []string
	for line := range strings.Lines(readFile(t, paired)) {
		if strings.HasSuffix(line, ",ok\n") {
			want = append(want, strings.Join(strings.Split(line, ",")[:3], ","))
		}
	}
	if diff := cmp.Diff(want, strings.Fields(readFile(t, near))[1:]); diff != "" || len(want) <= 50 {
		t.Errorf("of %d rows, these differ:\n%.2000s", len(want), diff)
	}
}
