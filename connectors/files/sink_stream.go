package files

import (
	"context"
	"io"

	"github.com/graphdist/graphdist/internal/storage"
)

// streamSink writes to standard output, where rows cannot be taken back: only
// the exit code says that they are whole and checked.
type streamSink struct {
	storage.Unrecorded
	to     io.Writer
	format outputFormat
}

func (s streamSink) Layouts(_ context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	return s.format.offers(result)
}

func (s streamSink) Lock(context.Context, string) (storage.Lock, error) { return s, nil }
func (streamSink) Release() error                                       { return nil }
func (streamSink) Close() error                                         { return nil }

func (s streamSink) Stage(_ context.Context, result storage.Result) (storage.Stage, error) {
	stage := &streamStage{rowWriter{where: "standard output"}}
	if err := stage.start(s.to, s.format, result); err != nil {
		return nil, err
	}
	return stage, nil
}

type streamStage struct{ rowWriter }

func (s *streamStage) Publish(_ context.Context, describe func(storage.Receipt) storage.Run) error {
	if err := s.Close(); err != nil {
		return s.failed(err)
	}
	describe(storage.Receipt{Bytes: s.written.count, Where: s.where})
	return nil
}

func (*streamStage) Discard() error { return nil }

// discardSink takes any layout for nothing, so that computing can be measured alone.
type discardSink struct{ storage.Unrecorded }

func (discardSink) Layouts(_ context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	if err := result.RefuseWriteColumn(); err != nil {
		return nil, err
	}
	if !result.Matrix {
		return []storage.LayoutCost{{Layout: storage.RowsLayout}}, nil
	}
	// Even rows that are dropped have to be spelled out first.
	const secondsPerRow = 2e-9
	return []storage.LayoutCost{
		{Layout: storage.PackedLayout},
		{Layout: storage.LabelsLayout},
		{Layout: storage.RowsLayout, SecondsPerItem: secondsPerRow},
	}, nil
}

func (s discardSink) Lock(context.Context, string) (storage.Lock, error) { return s, nil }

func (s discardSink) Stage(context.Context, storage.Result) (storage.Stage, error) {
	return s, nil
}

func (discardSink) Write(ctx context.Context, _ storage.Batch) error { return ctx.Err() }

func (discardSink) Publish(_ context.Context, describe func(storage.Receipt) storage.Run) error {
	describe(storage.Receipt{Where: nowhere})
	return nil
}

func (discardSink) Discard() error { return nil }
func (discardSink) Release() error { return nil }
func (discardSink) Close() error   { return nil }
