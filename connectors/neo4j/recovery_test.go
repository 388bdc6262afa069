package neo4j_test

import (
	"context"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

// tinyTransactions leaves room for two changes in a transaction.
const tinyTransactions = "?transaction_size=2KiB"

// chain links each of the six stops to the next.
func chain(distance int) conformance.Sample {
	return near(sixStops, [3]int{0, 1, distance}, [3]int{1, 2, distance}, [3]int{2, 3, distance}, [3]int{3, 4, distance}, [3]int{4, 5, distance})
}

const lockLastLink = "MATCH (:Stop {code: 20})-[r:near]->() SET r.locked = true"

// stalled is a rerun of a chain that is waiting for a lock on its last link.
type stalled struct {
	fixture
	store  storage.Store
	locker *testneo4j.Transaction
	cancel func()
	done   chan error
}

func stall(t *testing.T, options string) stalled {
	t.Helper()
	s := stalled{fixture: newFixture(t), done: make(chan error, 1)}
	s.addNodes(sixStops)
	s.store = s.fixture.store(options)
	s.publish(s.store, chain(1))
	s.locker = s.Hold(lockLastLink)
	var ctx context.Context
	ctx, s.cancel = context.WithCancel(t.Context())
	go func() {
		_, _, err := conformance.Publish(ctx, s.store, chain(2))
		s.done <- err
	}()
	s.waitFor(ourTransactions + "AND status STARTS WITH 'Blocked' RETURN count(*) = 1")
	return s
}

func (s stalled) unlock() { must(s.t, s.locker.Rollback(s.t.Context())) }

const (
	distances = "MATCH ()-[r:near]->() RETURN r.distance, count(*)"
	statuses  = "MATCH (r:GraphdistRun) WITH r ORDER BY r.started RETURN collect(r.status)"
)

func TestSmallWriteIsAtomic(t *testing.T) {
	s := stall(t, "")
	s.expect(distances, row(1, 5))
	s.cancel()
	expectError(t, <-s.done, context.Canceled)
	s.waitFor(ourTransactions + "RETURN count(*) = 0")
	s.unlock()
	s.expectResult(s.store, chain(1))
}

func TestLargeWriteIsCompletedByTheNextRun(t *testing.T) {
	s := stall(t, tinyTransactions)
	s.cancel()
	expectError(t, <-s.done, context.Canceled)
	s.unlock()
	s.expect("MATCH ()-[r:near]->() RETURN DISTINCT r.distance", row(1), row(2))
	if err := s.store.Query(t.Context(), conformance.Lookup("near"), new(conformance.Answer)); err == nil || !strings.Contains(err.Error(), "partly") {
		t.Errorf("a query of the partial result gave the error %v", err)
	}

	lock, err := s.store.Lock(t.Context(), "near")
	must(t, err)
	if current, err := lock.Current(t.Context()); err != nil || current != nil {
		t.Errorf("the current run is %v, with the error %v", current, err)
	}
	runs, err := s.store.Runs(t.Context(), "near", 1)
	must(t, err)
	runs[0].Status = storage.Failed
	must(t, lock.Record(t.Context(), runs[0]))
	must(t, lock.Release())
	s.expect(statuses, row(row("ok", "publishing")))

	expectNote(t, s.publish(s.store, chain(3)), "transactions")
	s.expectResult(s.store, chain(3))
	s.expect(statuses, row(row("ok", "failed", "ok")))
}

func TestRepublishingALargeResultIsAtomic(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	store := s.store(tinyTransactions)
	for _, result := range []conformance.Sample{chain(1), sample("hops", "packed_1")} {
		expectNote(t, s.publish(store, result), "transactions")
		if notes := strings.Join(s.publish(store, result).Notes, " "); strings.Contains(notes, "transactions") {
			t.Errorf("a rerun with no change says %q", notes)
		}
		s.expectResult(store, result)
		must(t, store.Drop(t.Context(), result.Result.Name))
	}
	s.expect("MATCH (n:!GraphdistRun&!GraphdistFormat) RETURN DISTINCT keys(n), COUNT { (n)--() }", row(row("code"), 0))
}

func TestSmallChangeToLargeResultIsAtomic(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	store := s.store(tinyTransactions)
	expectNote(t, s.publish(store, chain(1)), "transactions")
	changed := near(sixStops, [3]int{0, 1, 1}, [3]int{1, 2, 1}, [3]int{2, 3, 7}, [3]int{3, 4, 1}, [3]int{4, 5, 1})
	if notes := strings.Join(s.publish(store, changed).Notes, " "); strings.Contains(notes, "transactions") {
		t.Errorf("a rerun with one change says %q", notes)
	}
	s.expectResult(store, changed)
}

func TestDeadlockIsRetriedWithoutWritingTwice(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	s.Rows(addOtherStops)
	store := s.store("")
	s.publish(store, near(sixStops, [3]int{2, 3, 1}, [3]int{4, 5, 1}))

	// The server ends the transaction with the fewer locks, so the rival takes many.
	rival, done := s.Hold(lockLastLink+" WITH r MATCH (n:Stop) WHERE n.code > 1000 SET n.locked = true"), make(chan error, 1)
	next := near(sixStops, [3]int{0, 1, 2}, [3]int{2, 3, 2}, [3]int{4, 5, 2})
	go func() {
		_, _, err := conformance.Publish(t.Context(), store, next)
		done <- err
	}()
	s.waitFor(ourTransactions + "AND status STARTS WITH 'Blocked' RETURN count(*) = 1")
	must(t, rival.Exec(t.Context(), "MATCH (:Stop {code: 40})-[r:near]->() SET r.locked = true"))
	must(t, rival.Rollback(t.Context()))
	must(t, <-done)
	s.expectResult(store, next)
}

func TestLostLockPublishesNothing(t *testing.T) {
	s := stall(t, "")
	s.Rows(ourTransactions + "AND NOT status STARTS WITH 'Blocked' TERMINATE TRANSACTIONS transactionId YIELD message RETURN message")
	s.unlock()
	expectError(t, <-s.done, fault.ErrTransient, "was lost")
	s.expectResult(s.store, chain(1))
}

func TestRefusedLockLeavesNothingWaiting(t *testing.T) {
	s := newFixture(t)
	store := s.store("")
	lock, err := store.Lock(t.Context(), "near")
	must(t, err)
	_, err = store.Lock(t.Context(), "near")
	expectError(t, err, fault.ErrBusy)
	s.waitFor(ourTransactions + "RETURN count(*) = 1")
	must(t, lock.Release())
	s.waitFor(ourTransactions + "RETURN count(*) = 0")
	s.expect("MATCH (n:GraphdistLock) RETURN count(n)", row(0))
}

// A server finishes a commit whose client has stopped, perhaps after that run
// has begun to record its failure, or the next has taken its name.
func TestCommitThatOutlivesItsRunIsNotRecordedAsFailed(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	store := s.store("")
	s.publish(store, chain(1))
	runs, err := store.Runs(t.Context(), "near", 1)
	must(t, err)
	stopped := runs[0]
	stopped.Status = storage.Failed

	duringCommit := func(work func() error) {
		t.Helper()
		s.Rows("MATCH (run:GraphdistRun), (r:GraphdistResult) SET run.status = 'running', r.run = 'an earlier one'")
		commit := s.Hold("MATCH (run:GraphdistRun), (r:GraphdistResult) SET run.status = 'ok', r.run = run.id")
		done := make(chan error, 1)
		go func() { done <- work() }()
		s.waitFor(ourTransactions + "AND status STARTS WITH 'Blocked' RETURN count(*) = 1")
		must(t, commit.Commit(t.Context()))
		must(t, <-done)
		s.expect(statuses, row(row("ok")))
	}
	var lock storage.Lock
	duringCommit(func() (err error) {
		lock, err = store.Lock(t.Context(), "near")
		return err
	})
	defer func() { must(t, lock.Release()) }()
	duringCommit(func() error { return lock.Record(t.Context(), stopped) })
}
