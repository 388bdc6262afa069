package jobs_test

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/spf13/pflag"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/settings"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/jobs"
)

// shardLog is a worker's log, which counts the shards done.
type shardLog struct{ done atomic.Int64 }

func (l *shardLog) Write(line []byte) (int, error) {
	l.done.Add(int64(bytes.Count(line, []byte("shard done"))))
	return len(line), nil
}

// serve runs workers until the test ends. The test fails if they stay idle,
// since a coordinator that stands in for them gives the same result.
func serve(t *testing.T, worker config.Worker, workers int) {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	var log shardLog
	for range workers {
		running.Go(func() {
			if err := (jobs.Runner{Logger: slog.New(slog.NewTextHandler(&log, nil))}).Serve(ctx, worker); err != nil {
				t.Error(err)
			}
		})
	}
	t.Cleanup(func() {
		stop()
		if running.Wait(); log.done.Load() == 0 {
			t.Error("the workers did no shard")
		}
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
	type job struct {
		name   string
		kind   config.Kind
		flags  string
		shards int
	}
	cases := []job{
		{"packed by a hierarchy", config.APSP, large + " --layout packed --weight km --method hierarchy --max-distance 60", 5},
		{"packed by clusters", config.APSP, large + " --layout packed --method clusters --max-distance 2", 5},
		{"rows", config.APSP, small + " --layout rows --directed --max-distance 3", 5},
		{"labels", config.APSP, small + " --layout labels", 1},
		{"labels within a stretch", config.APSP, small + " --layout labels --method thorup-zwick --weight km --stretch 3 --exact-within 5 --index-nearest", 1},
		{"packed between lists", config.APSP, large + " --layout packed --weight km --method hierarchy --sources " + nodeList(t, 0, 40) + " --targets " + nodeList(t, 30, 60), 5},
		{"catchments", config.APSP, large + " --layout rows --weight km --method dijkstra --max-distance 20 --sources " + nodeList(t, 0, 40), 5},
		{"exact pairs", config.Pairs, large + " --weight km --method hierarchy " + lists, 5},
		{"approximate pairs", config.Pairs, small + " --method thorup-zwick --paths " + lists, 1},
		{"cycles", config.Cycles, small + " --weight km --paths", 5},
		{"cycles by a separator", config.Cycles, small + " --weight km --directed --method separator --paths", 1},
		{"capacity of two lists", config.Capacity, small + " --weight km --capacity tonnes --paths " + lists, 5},
		{"capacity of pairs", config.Capacity, small + " --weight km --capacity tonnes --pairs " + writeFile(t, "c.csv", "source,target\n1,3\n2,3\n4,20\n61,64\n"), 5},
		{"capacity by limit", config.Capacity, small + " --weight km --capacity tonnes --method per-limit " + lists, 5},
		{"legs", config.Capacity, small + " --weight km --legs --max-distance 0", 5},
	}
	for _, kind := range []config.Kind{config.Nearest, config.Reach} {
		for _, method := range jobs.Methods(kind) {
			shards := 1
			if method.Splits {
				shards = 5
			}
			cases = append(cases, job{string(kind) + " by " + method.Name, kind, small + " " + strings.Join(flagsFor(t, kind, method), " "), shards})
		}
	}
	for _, c := range cases {
		for name, store := range map[string]string{"direct": cluster, "staged": sqliteSite(t).store} {
			t.Run(name+" "+c.name, func(t *testing.T) {
				flags := []string{c.flags, "--to", store, "--force --max-shrink 1"}
				// The cluster goes first, so that the rows read cannot be those of the other run.
				shared := mustRun(t, jobOf(t, c.kind, append(flags, "--shards 5 --cluster", cluster)...))
				got := storedRows(t, store, jobs.Query{Name: shared.Name})
				alone := mustRun(t, jobOf(t, c.kind, flags...))
				wantRows(t, got, storedRows(t, store, jobs.Query{Name: alone.Name})...)
				wantEnoughChecked(t, alone, shared)
				ignored := cmpopts.IgnoreFields(jobs.Outcome{}, "Bytes", "Notes", "Check")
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

// phaseTotals adds up the progress of each phase.
type phaseTotals struct {
	mutex  sync.Mutex
	phase  string
	totals map[string]float64
}

func (p *phaseTotals) Begin(job, phase string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.phase = job + ": " + phase
}

func (p *phaseTotals) Advance(share float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.totals[p.phase] += share
}

func (*phaseTotals) Count(int64) {}
func (*phaseTotals) End()        {}

func TestAJobFileRunsOnAClusterWithOneBarForAllWorkers(t *testing.T) {
	store := testpostgres.Database(t)
	serve(t, config.Worker{Cluster: store, Threads: 1}, 2)
	file := writeFile(t, "jobs.yaml", fmt.Sprintf(`{from: %q, to: %q, jobs: [
  {name: hops, job: apsp, method: bfs}, {name: rings, job: cycles, method: search}, {name: least, job: girth},
  {name: roughly, job: girth, method: sample}]}`,
		writeSketch(t, testgraph.Ring(40)), store))
	flags := pflag.NewFlagSet("run", pflag.ContinueOnError)
	settings.AddRunFlags(flags)
	if err := flags.Parse([]string{"--config", file, "--cluster", store}); err != nil {
		t.Fatal(err)
	}
	listed, _, err := settings.ReadJobFile(flags, nil)
	if err != nil {
		t.Fatal(err)
	}
	progress, shards := &phaseTotals{totals: map[string]float64{}}, map[string]int{}
	jobs.Runner{Progress: progress}.RunAll(t.Context(), listed, func(summary *jobs.Summary, err error) {
		if err != nil {
			t.Fatal(err)
		} else if summary.Shards != nil {
			shards[summary.Name] = summary.Shards.Done
		}
	})
	if diff := cmp.Diff(map[string]int{"hops": 8, "rings": 8}, shards); diff != "" {
		t.Errorf("the shards done differ:\n%s", diff)
	}
	for _, phase := range []string{"hops: computing with bfs", "rings: computing with search"} {
		if progress.totals[phase] != 1 {
			t.Errorf("%q does not add up to 1 in %v", phase, progress.totals)
		}
	}
}

func TestThePlanSaysWhenAMethodCannotBeSplit(t *testing.T) {
	store := testpostgres.Database(t)
	planned := mustRun(t, jobOf(t, config.APSP, "--layout labels --from", writeSketch(t, testgraph.Ring(9)), "--to", store, "--dry-run --cluster", store))
	if planned.Shards.Total != 1 || !slices.Contains(planned.Notes, "labels cannot be split, so it runs as one shard") {
		t.Errorf("shards %+v, notes %q", planned.Shards, planned.Notes)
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
