package files

import (
	"context"

	"github.com/graphdist/graphdist/internal/storage"
)

// discardSink accepts every layout and writes nothing, so that the computation can be
// timed by itself.
type discardSink struct{ storage.Unrecorded }

func (discardSink) Layouts(_ context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	if err := result.RefuseWriteColumn(); err != nil {
		return nil, err
	}
	if !result.Matrix {
		return []storage.LayoutCost{{Layout: storage.RowsLayout}}, nil
	}
	// Rows cost time to produce even when they are discarded.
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
	describe(storage.Receipt{Where: discardAddress})
	return nil
}

func (discardSink) Discard() error { return nil }

func (discardSink) Release() error { return nil }

func (discardSink) Close() error { return nil }
