package conformance

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/graphdist/graphdist/internal/storage"
)

// Publish takes a sample through a whole run, under the name in its Result.
func Publish(ctx context.Context, sink storage.Sink, sample Sample) (receipt storage.Receipt, run storage.Run, err error) {
	lock, err := sink.Lock(ctx, sample.Result.Name)
	if err != nil {
		return receipt, run, err
	}
	defer func() { err = errors.Join(err, lock.Release()) }()
	run = newRun(sample.Result)
	if err := lock.Record(ctx, run); err != nil {
		return receipt, run, err
	}
	stage, err := lock.Stage(ctx, sample.Result)
	if err != nil {
		return receipt, run, err
	}
	defer func() { err = errors.Join(err, stage.Discard()) }()
	if err := write(ctx, stage, sample.Batches); err != nil {
		return receipt, run, err
	}
	run = finished(run)
	err = stage.Publish(ctx, func(stored storage.Receipt) storage.Run {
		receipt = stored
		return run
	})
	return receipt, run, err
}

// write passes a copy of each batch to the stage, and zeroes the copy after the call,
// as a run that reuses its buffers would. This exposes a store that keeps a reference
// to a batch.
func write(ctx context.Context, stage storage.Stage, batches []storage.Batch) error {
	for _, batch := range batches {
		var wipes wipeList
		if err := stage.Write(ctx, wipes.copyBatch(batch)); err != nil {
			return err
		}
		for _, wipe := range wipes {
			wipe()
		}
	}
	return nil
}

// wipeList holds functions that each zero one slice of a copied batch.
type wipeList []func()

// cloneAndTrack replaces a slice by a copy, and adds that copy's wipe to the list.
func cloneAndTrack[T any](l *wipeList, values *[]T) {
	copied := slices.Clone(*values)
	*values, *l = copied, append(*l, func() { clear(copied) })
}

func (l *wipeList) copyBatch(batch storage.Batch) storage.Batch {
	switch batch := batch.(type) {
	case *storage.Matrix:
		copied := *batch
		cloneAndTrack(l, &copied.Cells)
		return &copied
	case *storage.Labels:
		copied := *batch
		for _, lists := range []*storage.LabelLists{&copied.Out, &copied.In} {
			cloneAndTrack(l, &lists.Starts)
			cloneAndTrack(l, &lists.Hubs)
			cloneAndTrack(l, &lists.Ints)
			cloneAndTrack(l, &lists.Reals)
		}
		return &copied
	case *storage.Rows:
		copied := storage.Rows{Count: batch.Count, Vectors: slices.Clone(batch.Vectors)}
		for i := range copied.Vectors {
			vector := &copied.Vectors[i]
			cloneAndTrack(l, &vector.Nodes)
			cloneAndTrack(l, &vector.Ints)
			cloneAndTrack(l, &vector.Reals)
			cloneAndTrack(l, &vector.Texts)
			cloneAndTrack(l, &vector.Nulls)
			cloneAndTrack(l, &vector.Paths)
			for row := range vector.Paths {
				cloneAndTrack(l, &vector.Paths[row])
			}
		}
		return &copied
	}
	return batch
}

func newRun(result storage.Result) storage.Run {
	id := uuid.NewString()
	return storage.Run{
		ID: id, Name: result.Name, Job: result.Job, Status: storage.Running,
		Started: time.Now().Truncate(time.Microsecond), Fingerprint: "graph of " + id, Summary: json.RawMessage(`{}`),
	}
}

func finished(run storage.Run) storage.Run {
	run.Status, run.Finished = storage.Done, run.Started.Add(1500*time.Millisecond)
	run.Summary = json.RawMessage(`{"rows": 9007199254740993, "notes": ["it's \"done\""]}`)
	return run
}
