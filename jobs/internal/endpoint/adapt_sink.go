package endpoint

import (
	"context"
	"fmt"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/storage"
)

// sinkAdapter makes a program's own sink a [storage.Sink]. It is its own lock,
// since there is nothing to lock.
type sinkAdapter struct {
	connectors.Sink
	storage.Unrecorded
	where, runID string
}

// Layouts assumes a store that is about as costly as a local file, so that the
// limit on a result's size holds here too.
func (s *sinkAdapter) Layouts(_ context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	const bytesPerValue, secondsPerValue = 8, 30e-9
	values := float64(len(result.Columns))
	rows := storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: bytesPerValue * values, SecondsPerItem: secondsPerValue * values}
	return []storage.LayoutCost{rows}, result.RefuseWriteColumn()
}

func (s *sinkAdapter) Lock(context.Context, string) (storage.Lock, error) { return s, nil }

// Record keeps only the run's ID, for the sink to be told.
func (s *sinkAdapter) Record(_ context.Context, run storage.Run) error {
	s.runID = run.ID
	return nil
}

func (*sinkAdapter) Release() error { return nil }

func (s *sinkAdapter) Stage(ctx context.Context, result storage.Result) (storage.Stage, error) {
	transaction, err := s.Begin(ctx, publicResult(result, s.runID))
	if err != nil {
		return nil, err
	}
	return &stageAdapter{transaction: transaction, result: result, where: s.where}, nil
}

func publicResult(result storage.Result, runID string) connectors.Result {
	types := map[storage.ColumnType]connectors.Type{
		storage.IntColumn: connectors.Int, storage.RealColumn: connectors.Real, storage.TextColumn: connectors.Text,
		storage.TimeColumn: connectors.Text, storage.LocalTimeColumn: connectors.Text,
	}
	public := connectors.Result{
		Name: result.Name, Job: result.Job, RunID: runID, Directed: result.Directed, Bounded: result.Bounded,
		Stretch: result.Stretch, Additive: result.Additive,
	}
	for _, c := range result.Columns {
		of, isPlain := types[c.Type]
		if !isPlain {
			if of = connectors.Text; result.KeysOf(c.Type).Type.Kind == storage.IntKey {
				of = connectors.Int
			}
		}
		public.Columns = append(public.Columns, connectors.Column{Name: c.Name, Type: of, List: c.Type.IsList(), Key: c.IsKey()})
	}
	return public
}

type stageAdapter struct {
	transaction connectors.Transaction
	result      storage.Result
	where       string
	// ended is set once the transaction is committed or rolled back.
	ended bool
}

func (s *stageAdapter) Write(ctx context.Context, batch storage.Batch) error {
	rows, ok := batch.(*storage.Rows)
	if !ok {
		return fmt.Errorf("%s takes rows, not %T", s.where, batch)
	}
	for row := 0; row < rows.Count && ctx.Err() == nil; row++ {
		values := make([]any, len(rows.Vectors))
		for i, column := range s.result.Columns {
			values[i] = rows.Vectors[i].Value(column.Type, s.result.KeysOf(column.Type), row)
		}
		if err := s.transaction.Write(ctx, values); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (s *stageAdapter) Publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	describe(storage.Receipt{Where: s.where})
	err := s.transaction.Commit(ctx)
	s.ended = err == nil
	return err
}

func (s *stageAdapter) Discard() error {
	if s.ended {
		return nil
	}
	s.ended = true
	return s.transaction.Rollback()
}
