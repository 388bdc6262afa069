//go:build unix

package faults

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/internal/testprogram"
)

// clusterFixture runs its job on a cluster, and can stall every attempt at one shard.
type clusterFixture struct {
	postgresFixture
	// admin is a superuser's URL of the destination.
	cluster, admin string
	// clean is the inventory after a run that met no fault.
	clean string
}

// shardIsStalled is a query that is true once an attempt at a shard is stalled in its
// last step, with all its rows written.
const shardIsStalled = "SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep')"

func newCluster(t *testing.T, destination, cluster string) *clusterFixture {
	t.Helper()
	s := &clusterFixture{postgresFixture: newPostgres(t, destination), cluster: cluster, admin: testpostgres.AsAdmin(t, destination)}
	publish(t, s, 1)
	s.clean = s.inventory()
	return s
}

func (s *clusterFixture) flags(n graphVersion) []string {
	return append(s.postgresFixture.flags(n), "--layout", "packed", "--shards", "6", "--rescue-after", "2s", "--retries", "7", "--cluster", s.cluster)
}

func (s *clusterFixture) inventory() string {
	return s.postgresFixture.inventory() + testpostgres.Value[string](s.t, s.cluster,
		"SELECT format(', %s jobs, %s queued', (SELECT count(*) FROM graphdist_cluster.jobs), (SELECT count(*) FROM graphdist_cluster.river_job))")
}

func (s *clusterFixture) worker(flags ...string) *process {
	s.t.Helper()
	p := start(s.t, append([]string{binary, "worker", "--cluster", s.cluster, "--log-format", "json"}, flags...))
	p.waitForPhase("serving")
	return p
}

// stallShards stalls each attempt as it builds its index, from the fourth shard on,
// until undo is called.
func (s *clusterFixture) stallShards() (undo func()) {
	testpostgres.Exec(s.t, s.direct, "CREATE TABLE IF NOT EXISTS gate (); INSERT INTO gate DEFAULT VALUES")
	testpostgres.Exec(s.t, s.admin, `
		CREATE OR REPLACE FUNCTION hold() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN
			WHILE EXISTS (SELECT FROM public.gate) AND (SELECT count(*) FROM graphdist._parts) >= 3 LOOP PERFORM pg_sleep(0.05); END LOOP;
		END';
		CREATE EVENT TRIGGER hold ON ddl_command_end WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION hold()`)
	return func() { testpostgres.Exec(s.t, s.direct, "DELETE FROM gate") }
}

// runUntilStalled starts the job on version 2 of the graph, and returns when three
// shards are done and the fourth is stalled.
func (s *clusterFixture) runUntilStalled() (coordinator *process, undo func()) {
	s.t.Helper()
	undo = s.stallShards()
	coordinator = start(s.t, apsp(s.flags(2)))
	testpostgres.Await(s.t, s.direct, shardIsStalled)
	expectPublished(s.t, s, 1)
	return coordinator, undo
}

func (s *clusterFixture) expectFinished(coordinator *process, words ...string) {
	s.t.Helper()
	coordinator.ExpectExit(exitDone, append(words, `"done":6`)...)
	expectPublished(s.t, s, 2)
	if got := s.inventory(); got != s.clean {
		s.t.Errorf("the run left %s; want %s", got, s.clean)
	}
}

func oneDatabase(t *testing.T) *clusterFixture {
	t.Helper()
	t.Parallel()
	address := testpostgres.Database(t)
	return newCluster(t, address, address)
}

func TestAKilledWorkersShardIsTakenOver(t *testing.T) {
	s := oneDatabase(t)
	victim := s.worker()
	coordinator, undo := s.runUntilStalled()
	victim.Signal(os.Kill)
	victim.Wait()
	undo()
	late := s.worker()
	s.expectFinished(coordinator)
	if !strings.Contains(victim.Stderr(), `"shard begun","name":"hops","shard":3`) || !strings.Contains(late.Stderr(), `"shard":3,"first":true`) {
		t.Errorf("the first worker:\n%s\nthe second:\n%s", victim.Stderr(), late.Stderr())
	}
}

func TestAWorkerThatWakesAfterItsRescueChangesNothing(t *testing.T) {
	s := oneDatabase(t)
	paused := s.worker()
	coordinator, undo := s.runUntilStalled()
	paused.Signal(syscall.SIGSTOP)
	undo()
	// An open reader delays the switch to the new result, so that the paused worker
	// resumes while its job still exists.
	reader := testpostgres.Connect(t, s.direct)
	_, err := reader.Exec(t.Context(), "BEGIN; SELECT FROM graphdist.hops LIMIT 1")
	must(t, err)
	coordinator.waitForPhase(publishing)
	paused.Signal(syscall.SIGCONT)
	paused.waitForPhase("left")
	_, err = reader.Exec(t.Context(), "COMMIT")
	must(t, err)
	s.expectFinished(coordinator)
}

func TestOverlappingAttemptsTakeEffectOnce(t *testing.T) {
	s := oneDatabase(t)
	first := s.worker()
	coordinator, undo := s.runUntilStalled()
	// This is what a rescue does to the row of a worker that is only slow.
	testpostgres.Exec(t, s.cluster, "UPDATE graphdist_cluster.river_job SET state = 'available' WHERE state = 'running'")
	second := s.worker()
	testpostgres.Await(t, s.direct, "SELECT count(*) = 2 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'")
	undo()
	s.expectFinished(coordinator)
	both := first.Stderr() + second.Stderr()
	if strings.Count(both, `"shard begun","name":"hops","shard":3`) != 2 || strings.Count(both, `"shard":3,"first":true`) != 1 {
		t.Errorf("the workers:\n%s", both)
	}
}

func TestACoordinatorResumes(t *testing.T) {
	for name, signal := range map[string]os.Signal{"killed": os.Kill, "cancelled": os.Interrupt} {
		t.Run(name, func(t *testing.T) {
			s := oneDatabase(t)
			if name == "cancelled" {
				worker := s.worker()
				defer func() { worker.Signal(syscall.SIGTERM); worker.ExpectExit(exitDone) }()
			}
			coordinator, undo := s.runUntilStalled()
			testpostgres.Await(t, s.direct, "SELECT summary->'shards'->>'done' = '3' FROM graphdist.runs WHERE status = 'running'")
			if listed := testprogram.Run(t, binary, "runs", "--in", s.direct); !strings.Contains(listed, "3 of 6: 3 by ") {
				t.Errorf("the runs are:\n%s", listed)
			}
			coordinator.Signal(signal)
			coordinator.Wait()
			// All work on the shard must stop, although the stall has not been lifted.
			testpostgres.Await(t, s.direct, "SELECT NOT ("+shardIsStalled+")")
			undo()
			s.expectFinished(start(t, apsp(s.flags(2), with("--wait"))), `"resumed":3`)
		})
	}
}

func TestAClusterOutlastsARestartOfPostgres(t *testing.T) {
	t.Parallel()
	server := testpostgres.NewCluster(t)
	address := server.Database(t)
	s := newCluster(t, address, address)
	admin, err := url.Parse(server.Admin())
	must(t, err)
	database, err := url.Parse(address)
	must(t, err)
	database.User = admin.User
	s.admin = database.String()
	s.worker()
	coordinator, undo := s.runUntilStalled()
	server.Restart(t)
	undo()
	s.expectFinished(coordinator, "retrying")
}

func TestWorkersWriteToAnotherDatabaseWithTheirOwnPassword(t *testing.T) {
	t.Parallel()
	s := newCluster(t, testpostgres.Database(t), testpostgres.Database(t))
	destination, err := url.Parse(s.direct)
	must(t, err)
	password, _ := destination.User.Password()
	passwordFile := filepath.Join(t.TempDir(), "password")
	must(t, os.WriteFile(passwordFile, []byte(password), 0o600))
	without, worker := s.worker(), s.worker("--to-password-file", passwordFile)
	coordinator, undo := s.runUntilStalled()
	without.waitForPhase("refusing")
	queue := testpostgres.Lines(t, s.cluster, "SELECT r::text FROM graphdist_cluster.river_job r UNION ALL SELECT j::text FROM graphdist_cluster.jobs j")
	undo()
	s.expectFinished(coordinator)
	if len(queue) != 7 || strings.Contains(strings.Join(queue, "")+without.Stderr(), password) || !strings.Contains(worker.Stderr(), "shard done") {
		t.Errorf("the queue held %q, and the worker said:\n%s", queue, worker.Stderr())
	}
}

func TestAWorkerOfAnotherVersionRefusesTheJob(t *testing.T) {
	s := oneDatabase(t)
	other, err := testprogram.Build(t.Context(), moduleRoot, t.TempDir(), "-ldflags", "-X github.com/graphdist/graphdist/jobs.version=v0.0.1")
	must(t, err)
	mismatched := start(t, with(other, "worker", "--cluster", s.cluster, "--log-format", "json"))
	mismatched.waitForPhase("serving")
	s.expectFinished(start(t, apsp(s.flags(2))))
	if log := mismatched.Stderr(); !strings.Contains(log, "this worker v0.0.1") || strings.Contains(log, "shard") {
		t.Errorf("the worker said:\n%s", log)
	}
}
