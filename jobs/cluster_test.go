package jobs_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/jobs"
)

// serve runs workers until the test ends.
func serve(t *testing.T, settings config.Worker, workers int) {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			if err := (jobs.Runner{}).Serve(ctx, settings); err != nil {
				t.Error(err)
			}
		})
	}
	t.Cleanup(func() {
		stop()
		running.Wait()
	})
}

func TestAClusterGivesTheResultOfOneMachine(t *testing.T) {
	// The large component is shared among workers and threads, the others are not.
	sketch := testgraph.Grid(20, 40)
	sketch.Add(mixedSketch())
	large, small := "--from "+writeSketch(t, sketch), "--from "+writeSketch(t, mixedSketch())
	lists := "--sources " + writeFile(t, "a.csv", "id\n1\n2\n3\n61\n999\n") + " --targets " + writeFile(t, "b.csv", "id\n3\n20\n64\n")
	cluster := testpostgres.Database(t)
	serve(t, config.Worker{Cluster: cluster, Threads: 2}, 2)
	for _, c := range []struct {
		kind   config.Kind
		flags  string
		shards int
	}{
		{config.APSP, large + " --layout packed --weight km --method hierarchy --max-distance 60", 5},
		{config.APSP, large + " --layout packed --method clusters --max-distance 2", 5},
		{config.APSP, small + " --layout rows --directed --max-distance 3", 5},
		{config.APSP, small + " --layout labels", 1},
		{config.Pairs, large + " --weight km --method hierarchy " + lists, 5},
		{config.Pairs, small + " --method thorup-zwick --paths " + lists, 1},
		{config.Cycles, small + " --weight km --paths", 5},
		{config.Capacity, small + " --weight km --capacity tonnes --paths " + lists, 5},
		{config.Capacity, small + " --weight km --legs --max-distance 0", 5},
	} {
		for name, store := range map[string]string{"direct": cluster, "staged": sqliteSite(t).store} {
			t.Run(fmt.Sprint(name, " ", c.kind, " ", strings.Join(strings.Fields(c.flags)[2:4], " ")), func(t *testing.T) {
				flags := []string{c.flags, "--to", store, "--force --max-shrink 1"}
				alone := mustRun(t, jobOf(t, c.kind, flags...))
				want := storedRows(t, store, jobs.Query{Name: alone.Name})
				shared := mustRun(t, jobOf(t, c.kind, append(flags, "--shards 5 --cluster", cluster)...))
				wantRows(t, storedRows(t, store, jobs.Query{Name: alone.Name}), want...)
				ignored := cmpopts.IgnoreFields(jobs.Outcome{}, "Bytes", "Notes")
				if diff := cmp.Diff(alone.Outcome, shared.Outcome, ignored, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
					t.Errorf("the summaries differ:\n%s", diff)
				}
				if unsplit := strings.Contains(fmt.Sprint(shared.Notes), "one shard"); shared.Shards.Done != c.shards || unsplit != (c.shards == 1) {
					t.Errorf("shards %+v, notes %q", shared.Shards, shared.Notes)
				}
			})
		}
	}
	if left := testpostgres.Value[int64](t, cluster, `SELECT (SELECT count(*) FROM graphdist_cluster.jobs) +
		(SELECT count(*) FROM graphdist_cluster.river_job) + (SELECT count(*) FROM graphdist._parts)`); left != 0 {
		t.Errorf("%d rows of finished jobs are left", left)
	}
}

func TestALookupReadsOneShardOfAPackedResult(t *testing.T) {
	store := testpostgres.Database(t)
	// With no worker, the coordinator does it all.
	summary := mustRun(t, jobOf(t, config.APSP, "--layout packed --from", writeSketch(t, testgraph.Ring(2000)), "--to", store, "--cluster", store))
	plan := strings.Join(testpostgres.Lines(t, store, "EXPLAIN ANALYZE SELECT distance FROM graphdist.apsp WHERE source = 5 AND target = 1500"), "\n")
	if len(summary.Shards.By) != 1 || strings.Contains(plan, "Seq Scan") || strings.Count(plan, "never executed") != summary.Shards.Total-1 {
		t.Errorf("shards %+v, and the plan:\n%s", summary.Shards, plan)
	}
}

func TestOnlyAClusterSetsRiverUp(t *testing.T) {
	store := testpostgres.Database(t)
	edges := writeSketch(t, testgraph.Ring(9))
	mustRun(t, jobOf(t, config.APSP, "--from", edges, "--to", store))
	planned := mustRun(t, jobOf(t, config.APSP, "--from", edges, "--to", store, "--dry-run --cluster", store))
	if testpostgres.Value[bool](t, store, "SELECT to_regnamespace('graphdist_cluster') IS NOT NULL") || planned.Shards.Total != 8 {
		t.Errorf("the schema exists, or the plan has %+v", planned.Shards)
	}
}
