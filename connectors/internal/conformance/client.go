package conformance

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/uuid"

	"github.com/graphdist/graphdist/internal/storage"
)

// Publish takes a sample through a whole run, under the name in its Result.
func Publish(ctx context.Context, sink storage.Sink, sample Sample) (receipt storage.Receipt, run storage.Run, err error) {
	claim, err := sink.Lock(ctx, sample.Result.Name)
	if err != nil {
		return receipt, run, err
	}
	defer func() { err = errors.Join(err, claim.Release()) }()
	run = newRun(sample.Result)
	if err := claim.Record(ctx, run); err != nil {
		return receipt, run, err
	}
	stage, err := claim.Stage(ctx, sample.Result)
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

// write wipes each batch after the call, as a run that reuses its buffers would.
func write(ctx context.Context, stage storage.Stage, batches []storage.Batch) error {
	for _, batch := range batches {
		var lent loan
		if err := stage.Write(ctx, lent.batch(batch)); err != nil {
			return err
		}
		for _, wipe := range lent {
			wipe()
		}
	}
	return nil
}

// loan lists the functions that wipe a copy of a batch.
type loan []func()

func lend[T any](l *loan, values *[]T) {
	copied := slices.Clone(*values)
	*values, *l = copied, append(*l, func() { clear(copied) })
}

func (l *loan) batch(batch storage.Batch) storage.Batch {
	switch batch := batch.(type) {
	case *storage.Matrix:
		copied := *batch
		lend(l, &copied.Cells)
		return &copied
	case *storage.Labels:
		copied := *batch
		for _, lists := range []*storage.LabelLists{&copied.Out, &copied.In} {
			lend(l, &lists.Starts)
			lend(l, &lists.Hubs)
			lend(l, &lists.Ints)
			lend(l, &lists.Reals)
		}
		return &copied
	case *storage.Rows:
		copied := storage.Rows{Count: batch.Count, Vectors: slices.Clone(batch.Vectors)}
		for i := range copied.Vectors {
			vector := &copied.Vectors[i]
			lend(l, &vector.Nodes)
			lend(l, &vector.Ints)
			lend(l, &vector.Reals)
			lend(l, &vector.Texts)
			lend(l, &vector.Nulls)
			lend(l, &vector.Paths)
			for row := range vector.Paths {
				lend(l, &vector.Paths[row])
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

// Answer collects what a store returns for a lookup.
type Answer struct {
	Names []string
	Rows  [][]any
}

// Columns implements [storage.RowWriter].
func (a *Answer) Columns(names []string) error {
	a.Names = slices.Clone(names)
	return nil
}

// Row implements [storage.RowWriter].
func (a *Answer) Row(values []any) error {
	a.Rows = append(a.Rows, slices.Clone(values))
	return nil
}

// Diff compares rows, whatever their order, and is empty if they are the same
// to the type and the last bit.
func Diff(want, got [][]any) string {
	if wanted, found := spell(want), spell(got); !slices.Equal(wanted, found) {
		return "(-want +got)\n" + cmp.Diff(wanted, found)
	}
	return ""
}

func spell(rows [][]any) []string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = spellValue(row)
	}
	slices.Sort(lines)
	return lines
}

func spellValue(value any) string {
	list, ok := value.([]any)
	if !ok {
		return fmt.Sprintf("%T(%#[1]v)", value)
	}
	parts := make([]string, len(list))
	for i, item := range list {
		parts[i] = spellValue(item)
	}
	return fmt.Sprint(parts)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
