package conformance

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// replacements lists pairs of samples. The tests publish the first under a name, and
// then replace it with the second.
var replacements = [][2]string{{"packed_1", "packed_2"}, {"labels", "labels_directed"}, {"pairs", "pairs_paths"}, {"cycles", "cycles_paths"}}

func testHiddenUntilPublished(s suite) {
	f := s.newFixture(IntKeys(6))
	for _, kinds := range replacements {
		f.each(kinds[0], func(f fixture) {
			name, reader := freshName(), f
			reader.store = f.open()
			var previous *Sample
			var previousID string
			for _, kind := range kinds {
				sample := f.sample(name, kind)
				lock, release := f.lock(name)
				run := newRun(sample.Result)
				must(f.T, lock.Record(f.Context(), run))
				f.expectCurrent(lock, previousID)
				stage := f.stage(lock, sample)
				if previous == nil {
					reader.expectAbsent(name)
				} else {
					reader.expectWhole(*previous)
				}
				must(f.T, stage.Publish(f.Context(), func(storage.Receipt) storage.Run { return finished(run) }))
				reader.expectWhole(sample)
				must(f.T, stage.Discard())
				f.expectCurrent(lock, run.ID)
				release()
				reader.expectWhole(sample)
				previous, previousID = &sample, run.ID
			}
		})
	}
}

func testDiscard(s suite) {
	f := s.newFixture(IntKeys(6))
	for _, kinds := range replacements {
		f.each(kinds[0], func(f fixture) {
			name := freshName()
			old := f.sample(name, kinds[0])
			_, run := f.publish(old)
			lock, _ := f.lock(name)
			must(f.T, f.stage(lock, f.sample(name, kinds[1])).Discard())
			f.expectWhole(old)
			f.expectCurrent(lock, run.ID)

			// A retry stages again under the same lock.
			retry := f.sample(name, kinds[1])
			describe := func(storage.Receipt) storage.Run { return finished(newRun(retry.Result)) }
			must(f.T, f.stage(lock, retry).Publish(f.Context(), describe))
			f.expectWhole(retry)
		})
	}
}

func testCancelled(s suite) {
	f := s.newFixture(IntKeys(6))
	name := freshName()
	old, next := f.sample(name, "packed_1"), f.sample(name, "packed_2")
	f.publish(old)

	ctx, cancel := context.WithCancel(f.Context())
	defer cancel()
	lock, err := f.store.Lock(ctx, name)
	must(f.T, err)
	stage, err := lock.Stage(ctx, next.Result)
	must(f.T, err)
	must(f.T, write(ctx, stage, next.Batches))
	cancel()
	f.expectError(stage.Publish(ctx, func(storage.Receipt) storage.Run { return finished(newRun(next.Result)) }), context.Canceled)
	must(f.T, stage.Discard())
	must(f.T, lock.Release())

	f.expectWhole(old)
	f.publish(next)
	f.expectWhole(next)
}

func testRepublish(s suite) {
	f := s.newFixture(IntKeys(6))
	for title, kinds := range map[string][]string{
		"layouts": {"packed_1", "apsp_rows", "labels_directed", "labels", "packed_8", "packed_1", "apsp_rows"},
		"types":   {"packed_1", "packed_real", "labels_real", "labels"},
		"columns": {"pairs_paths", "pairs", "cycles_paths", "cycles", "capacity", "girth", "girth_of_no_cycle"},
	} {
		f.each(title, func(f fixture) {
			name := freshName()
			for _, kind := range kinds {
				sample := f.sample(name, kind)
				f.publish(sample)
				f.expectWhole(sample)
			}
		})
	}
	f.each("fewer_rows", func(f fixture) {
		name := freshName()
		f.publish(f.sample(name, "apsp_rows"))
		fewer := f.named(name, boundedRows(f.keys, []any{0, 1, int64(1)}, []any{0, 2, int64(7)}, []any{5, 4, int64(2)}))
		f.publish(fewer)
		f.expectWhole(fewer)
	})
}

func testBusy(s suite) {
	f := s.newFixture(IntKeys(6))
	name, other := freshName(), f
	other.store = f.open()
	f.publish(f.sample(name, "packed_1"))
	lock, release := f.lock(name)
	next := f.sample(name, "packed_2")
	run := newRun(next.Result)
	must(f.T, lock.Record(f.Context(), run))
	stage := f.stage(lock, next)

	for _, store := range []storage.Store{f.store, other.store} {
		_, err := store.Lock(f.Context(), name)
		f.expectError(err, fault.ErrBusy)
		f.expectError(store.Drop(f.Context(), name), fault.ErrBusy)
	}
	beside := other.sample(freshName(), "labels")
	other.publish(beside)
	if runs := other.runs(name, 1); len(runs) != 1 || runs[0].Status != storage.Running {
		f.Errorf("other claims disturbed the run: %+v", runs)
	}

	must(f.T, stage.Publish(f.Context(), func(storage.Receipt) storage.Run { return finished(run) }))
	release()
	other.lock(name)
	other.expectWhole(next)
	other.expectWhole(beside)
}

func testDeadRun(s suite) {
	f := s.newFixture(IntKeys(6))
	name := freshName()
	old := f.sample(name, "packed_1")
	_, published := f.publish(old)
	lock, release := f.lock(name)
	dead := newRun(old.Result)
	must(f.T, lock.Record(f.Context(), dead))
	release()

	lock, _ = f.lock(name)
	runs := f.runs(name, 10)
	if len(runs) != 2 || runs[0].ID != dead.ID || runs[0].Status != storage.Failed || runs[0].Error == "" || runs[1].Status != storage.Done {
		f.Errorf("want a failed run with its reason, after one that is done; got %+v", runs)
	}
	f.expectCurrent(lock, published.ID)
	f.expectWhole(old)
}

// asJSON compares summaries by content, since a store may reorder their keys.
var asJSON = cmp.Transformer("JSON", func(text json.RawMessage) (content any) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&content); err != nil {
		return string(text)
	}
	return content
})

func testRuns(s suite) {
	f := s.newFixture(IntKeys(6))
	sample := f.sample(freshName(), "cycles")
	name := sample.Result.Name
	_, elsewhere := f.publish(f.sample(freshName(), "girth"))
	_, published := f.publish(sample)
	lock, _ := f.lock(name)
	failed, unchanged, running := finished(newRun(sample.Result)), finished(newRun(sample.Result)), newRun(sample.Result)
	failed.Status, failed.Error, unchanged.Status = storage.Failed, "it's \"broken\";\n距離", storage.Unchanged
	failed.Started, unchanged.Started = published.Started.Add(time.Millisecond), published.Started.Add(2*time.Millisecond)
	running.Started = published.Started.Add(3 * time.Millisecond)
	begun := failed
	begun.Status, begun.Error, begun.Finished = storage.Running, "", time.Time{}
	for _, run := range []storage.Run{begun, running, unchanged, failed} {
		must(f.T, lock.Record(f.Context(), run))
	}

	want := []storage.Run{running, unchanged, failed, published}
	for _, limit := range []int{2, 10} {
		if diff := cmp.Diff(want[:min(limit, len(want))], f.runs(name, limit), asJSON); diff != "" {
			f.Errorf("the last %d runs (-want +got):\n%s", limit, diff)
		}
	}
	current, err := lock.Current(f.Context())
	must(f.T, err)
	if diff := cmp.Diff(&published, current, asJSON); diff != "" {
		f.Errorf("the current run (-want +got):\n%s", diff)
	}
	all := f.runs("", 1000)
	for _, run := range append(want, elsewhere) {
		if !slices.ContainsFunc(all, func(listed storage.Run) bool { return listed.ID == run.ID }) {
			f.Errorf("the runs of all names lack %+v", run)
		}
	}
	if runs := f.runs(freshName(), 10); len(runs) > 0 {
		f.Errorf("an unused name has the runs %+v", runs)
	}
}

func testDrop(s suite) {
	f := s.newFixture(IntKeys(6))
	for _, kind := range []string{"packed_1", "labels_directed", "pairs", "cycles_paths", "girth", "capacity"} {
		f.each(kind, func(f fixture) {
			dropped, kept := f.sample(freshName(), kind), f.sample(freshName(), kind)
			name := dropped.Result.Name
			f.publish(dropped)
			f.publish(kept)
			must(f.T, f.store.Drop(f.Context(), name))
			f.expectAbsent(name)
			f.expectWhole(kept)
			f.expectError(f.store.Drop(f.Context(), name), fault.ErrInput)
			if runs := f.runs(name, 10); len(runs) != 1 {
				f.Errorf("want the result's one run to stay; got %+v", runs)
			}
			lock, release := f.lock(name)
			f.expectCurrent(lock, "")
			release()
			f.publish(dropped)
			f.expectWhole(dropped)
		})
	}
}

func testMigrate(s suite) {
	f := s.newFixture(IntKeys(6))
	_, latest, err := f.store.Migrate(f.Context())
	must(f.T, err)
	sample := f.sample(freshName(), "packed_1")
	f.publish(sample)
	from, to, err := f.open().Migrate(f.Context())
	if err != nil || latest < 1 || from != latest || to != latest {
		f.Errorf("at version %d, migrating went from %d to %d, with the error %v", latest, from, to, err)
	}
	f.expectWhole(sample)
}
