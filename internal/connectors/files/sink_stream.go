package files

import (
	"context"
	"io"

	"github.com/graphdist/graphdist/internal/connectors"
)

// streamSink writes to standard output, where rows cannot be taken back: only
// the exit code says that they are whole and checked.
type streamSink struct {
	unrecorded
	to     io.Writer
	format outputFormat
}

func (s streamSink) Offers(_ context.Context, result connectors.Result) ([]connectors.Offer, error) {
	return s.format.offers(result)
}

func (s streamSink) Claim(context.Context, string) (connectors.Claim, error) { return s, nil }
func (streamSink) Release() error                                            { return nil }
func (streamSink) Close() error                                              { return nil }

func (s streamSink) Stage(_ context.Context, result connectors.Result) (connectors.Stage, error) {
	stage := &streamStage{rowWriter{where: "standard output"}}
	if err := stage.start(s.to, s.format, result); err != nil {
		return nil, err
	}
	return stage, nil
}

type streamStage struct{ rowWriter }

func (s *streamStage) Publish(_ context.Context, describe func(connectors.Receipt) connectors.Run) error {
	if err := s.Close(); err != nil {
		return s.failed(err)
	}
	describe(connectors.Receipt{Bytes: s.written.count, Where: s.where})
	return nil
}

func (*streamStage) Discard() error { return nil }

// discardSink takes any layout for nothing, so that computing can be measured alone.
type discardSink struct{ unrecorded }

func (discardSink) Offers(_ context.Context, result connectors.Result) ([]connectors.Offer, error) {
	if err := refuseWriteBack(result); err != nil {
		return nil, err
	}
	if result.Job != connectors.APSP {
		return []connectors.Offer{{Layout: connectors.RowsLayout}}, nil
	}
	// Even rows that are dropped have to be spelled out first.
	const secondsPerRow = 2e-9
	return []connectors.Offer{
		{Layout: connectors.PackedLayout},
		{Layout: connectors.LabelsLayout},
		{Layout: connectors.RowsLayout, SecondsPerItem: secondsPerRow},
	}, nil
}

func (s discardSink) Claim(context.Context, string) (connectors.Claim, error) { return s, nil }

func (s discardSink) Stage(context.Context, connectors.Result) (connectors.Stage, error) {
	return s, nil
}

func (discardSink) Write(ctx context.Context, _ connectors.Batch) error { return ctx.Err() }

func (discardSink) Publish(_ context.Context, describe func(connectors.Receipt) connectors.Run) error {
	describe(connectors.Receipt{Where: Nowhere})
	return nil
}

func (discardSink) Discard() error { return nil }
func (discardSink) Release() error { return nil }
func (discardSink) Close() error   { return nil }
