package files

import (
	"context"
	"io"

	"github.com/graphdist/graphdist/internal/storage"
)

// streamSink writes to standard output. Rows cannot be taken back there, so only the
// exit code says that they are complete and have passed the check.
type streamSink struct {
	storage.Unrecorded
	to     io.Writer
	format outputFormat
}

func (s streamSink) Layouts(_ context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	return s.format.layouts(result)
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
