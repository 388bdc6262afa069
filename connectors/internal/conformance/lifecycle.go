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

// changes pairs results that one name may hold in turn.
var changes = [][2]string{{"packed_1", "packed_2"}, {"labels", "labels_directed"}, {"pairs", "pairs_paths"}, {"cycles", "cycles_paths"}}

func testHiddenUntilPublished(s suite) {
	x := s.newTrial(IntKeys(6))
	for _, kinds := range changes {
		x.each(kinds[0], func(x trial) {
			name, reader := freshName(), x
			reader.store = x.open()
			var previous *Sample
			var previousID string
			for _, kind := range kinds {
				sample := x.sample(name, kind)
				claim, release := x.claim(name)
				run := newRun(sample.Result)
				must(x.T, claim.Record(x.Context(), run))
				x.expectCurrent(claim, previousID)
				stage := x.stage(claim, sample)
				if previous == nil {
					reader.expectAbsent(name)
				} else {
					reader.expectWhole(*previous)
				}
				must(x.T, stage.Publish(x.Context(), func(storage.Receipt) storage.Run { return finished(run) }))
				reader.expectWhole(sample)
				must(x.T, stage.Discard())
				x.expectCurrent(claim, run.ID)
				release()
				reader.expectWhole(sample)
				previous, previousID = &sample, run.ID
			}
		})
	}
}

func testDiscard(s suite) {
	x := s.newTrial(IntKeys(6))
	for _, kinds := range changes {
		x.each(kinds[0], func(x trial) {
			name := freshName()
			old := x.sample(name, kinds[0])
			_, run := x.publish(old)
			claim, _ := x.claim(name)
			must(x.T, x.stage(claim, x.sample(name, kinds[1])).Discard())
			x.expectWhole(old)
			x.expectCurrent(claim, run.ID)

			// A retry stages again under the same claim.
			retry := x.sample(name, kinds[1])
			describe := func(storage.Receipt) storage.Run { return finished(newRun(retry.Result)) }
			must(x.T, x.stage(claim, retry).Publish(x.Context(), describe))
			x.expectWhole(retry)
		})
	}
}

func testCancelled(s suite) {
	x := s.newTrial(IntKeys(6))
	name := freshName()
	old, next := x.sample(name, "packed_1"), x.sample(name, "packed_2")
	x.publish(old)

	ctx, cancel := context.WithCancel(x.Context())
	defer cancel()
	claim, err := x.store.Lock(ctx, name)
	must(x.T, err)
	stage, err := claim.Stage(ctx, next.Result)
	must(x.T, err)
	must(x.T, write(ctx, stage, next.Batches))
	cancel()
	x.expectError(stage.Publish(ctx, func(storage.Receipt) storage.Run { return finished(newRun(next.Result)) }), context.Canceled)
	must(x.T, stage.Discard())
	must(x.T, claim.Release())

	x.expectWhole(old)
	x.publish(next)
	x.expectWhole(next)
}

func testRepublish(s suite) {
	x := s.newTrial(IntKeys(6))
	for title, kinds := range map[string][]string{
		"layouts": {"packed_1", "apsp_rows", "labels_directed", "labels", "packed_8", "packed_1", "apsp_rows"},
		"types":   {"packed_1", "packed_real", "labels_real", "labels"},
		"columns": {"pairs_paths", "pairs", "cycles_paths", "cycles", "capacity", "girth", "girth_of_no_cycle"},
	} {
		x.each(title, func(x trial) {
			name := freshName()
			for _, kind := range kinds {
				sample := x.sample(name, kind)
				x.publish(sample)
				x.expectWhole(sample)
			}
		})
	}
	x.each("fewer_rows", func(x trial) {
		name := freshName()
		x.publish(x.sample(name, "apsp_rows"))
		fewer := x.named(name, boundedRows(x.keys, []any{0, 1, int64(1)}, []any{0, 2, int64(7)}, []any{5, 4, int64(2)}))
		x.publish(fewer)
		x.expectWhole(fewer)
	})
}

func testBusy(s suite) {
	x := s.newTrial(IntKeys(6))
	name, other := freshName(), x
	other.store = x.open()
	x.publish(x.sample(name, "packed_1"))
	claim, release := x.claim(name)
	next := x.sample(name, "packed_2")
	run := newRun(next.Result)
	must(x.T, claim.Record(x.Context(), run))
	stage := x.stage(claim, next)

	for _, store := range []storage.Store{x.store, other.store} {
		_, err := store.Lock(x.Context(), name)
		x.expectError(err, fault.ErrBusy)
		x.expectError(store.Drop(x.Context(), name), fault.ErrBusy)
	}
	beside := other.sample(freshName(), "labels")
	other.publish(beside)
	if runs := other.runs(name, 1); len(runs) != 1 || runs[0].Status != storage.Running {
		x.Errorf("other claims disturbed the run: %+v", runs)
	}

	must(x.T, stage.Publish(x.Context(), func(storage.Receipt) storage.Run { return finished(run) }))
	release()
	other.claim(name)
	other.expectWhole(next)
	other.expectWhole(beside)
}

func testDeadRun(s suite) {
	x := s.newTrial(IntKeys(6))
	name := freshName()
	old := x.sample(name, "packed_1")
	_, published := x.publish(old)
	claim, release := x.claim(name)
	dead := newRun(old.Result)
	must(x.T, claim.Record(x.Context(), dead))
	release()

	claim, _ = x.claim(name)
	runs := x.runs(name, 10)
	if len(runs) != 2 || runs[0].ID != dead.ID || runs[0].Status != storage.Failed || runs[0].Error == "" || runs[1].Status != storage.Done {
		x.Errorf("want a failed run with its reason, after one that is done; got %+v", runs)
	}
	x.expectCurrent(claim, published.ID)
	x.expectWhole(old)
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
	x := s.newTrial(IntKeys(6))
	sample := x.sample(freshName(), "cycles")
	name := sample.Result.Name
	_, elsewhere := x.publish(x.sample(freshName(), "girth"))
	_, published := x.publish(sample)
	claim, _ := x.claim(name)
	failed, unchanged, running := finished(newRun(sample.Result)), finished(newRun(sample.Result)), newRun(sample.Result)
	failed.Status, failed.Error, unchanged.Status = storage.Failed, "it's \"broken\";\n距離", storage.Unchanged
	failed.Started, unchanged.Started = published.Started.Add(time.Millisecond), published.Started.Add(2*time.Millisecond)
	running.Started = published.Started.Add(3 * time.Millisecond)
	begun := failed
	begun.Status, begun.Error, begun.Finished = storage.Running, "", time.Time{}
	for _, run := range []storage.Run{begun, running, unchanged, failed} {
		must(x.T, claim.Record(x.Context(), run))
	}

	want := []storage.Run{running, unchanged, failed, published}
	for _, limit := range []int{2, 10} {
		if diff := cmp.Diff(want[:min(limit, len(want))], x.runs(name, limit), asJSON); diff != "" {
			x.Errorf("the last %d runs (-want +got):\n%s", limit, diff)
		}
	}
	current, err := claim.Current(x.Context())
	must(x.T, err)
	if diff := cmp.Diff(&published, current, asJSON); diff != "" {
		x.Errorf("the current run (-want +got):\n%s", diff)
	}
	all := x.runs("", 1000)
	for _, run := range append(want, elsewhere) {
		if !slices.ContainsFunc(all, func(listed storage.Run) bool { return listed.ID == run.ID }) {
			x.Errorf("the runs of all names lack %+v", run)
		}
	}
	if runs := x.runs(freshName(), 10); len(runs) > 0 {
		x.Errorf("an unused name has the runs %+v", runs)
	}
}

func testDrop(s suite) {
	x := s.newTrial(IntKeys(6))
	for _, kind := range []string{"packed_1", "labels_directed", "pairs", "cycles_paths", "girth", "capacity"} {
		x.each(kind, func(x trial) {
			dropped, kept := x.sample(freshName(), kind), x.sample(freshName(), kind)
			name := dropped.Result.Name
			x.publish(dropped)
			x.publish(kept)
			must(x.T, x.store.Drop(x.Context(), name))
			x.expectAbsent(name)
			x.expectWhole(kept)
			x.expectError(x.store.Drop(x.Context(), name), fault.ErrInput)
			if runs := x.runs(name, 10); len(runs) != 1 {
				x.Errorf("want the result's one run to stay; got %+v", runs)
			}
			claim, release := x.claim(name)
			x.expectCurrent(claim, "")
			release()
			x.publish(dropped)
			x.expectWhole(dropped)
		})
	}
}

func testMigrate(s suite) {
	x := s.newTrial(IntKeys(6))
	_, latest, err := x.store.Migrate(x.Context())
	must(x.T, err)
	sample := x.sample(freshName(), "packed_1")
	x.publish(sample)
	from, to, err := x.open().Migrate(x.Context())
	if err != nil || latest < 1 || from != latest || to != latest {
		x.Errorf("at version %d, migrating went from %d to %d, with the error %v", latest, from, to, err)
	}
	x.expectWhole(sample)
}
