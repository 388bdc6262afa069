package files

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

// Nowhere is the path of the sink that discards results.
const Nowhere = "none"

// SinkOptions says how results are written.
type SinkOptions struct {
	Stdout io.Writer
	// RawCSV leaves keys as they are even if a spreadsheet would run them as formulas.
	RawCSV bool
}

// OpenSink opens a file named *.csv, *.csv.gz or *.parquet, standard output, or [Nowhere].
func OpenSink(path string, opts SinkOptions) (connectors.Sink, error) {
	style := csvStyle{raw: opts.RawCSV}
	switch name := strings.ToLower(path); {
	case path == Nowhere:
		return discardSink{}, nil
	case path == Standard:
		if opts.Stdout == nil {
			opts.Stdout = os.Stdout
		}
		if file, ok := opts.Stdout.(*os.File); ok {
			style.terminal = term.IsTerminal(int(file.Fd()))
		}
		return streamSink{to: opts.Stdout, format: csvFormat(style)}, nil
	case strings.HasSuffix(name, ".csv"):
		return fileSink{path, csvFormat(style)}, nil
	case strings.HasSuffix(name, ".csv.gz"):
		return fileSink{path, gzipFormat(style)}, nil
	case strings.HasSuffix(name, ".parquet"):
		return fileSink{path, parquetFormat}, nil
	}
	return nil, fault.Input("cannot tell what to write to %q; end the name given to --to with .csv, .csv.gz or .parquet", path)
}

// encoder writes rows in one format. Closing it leaves its output open.
type encoder interface {
	write(rows *connectors.Rows) error
	Close() error
}

// outputFormat is a way to write rows.
type outputFormat struct {
	open func(to io.Writer, result connectors.Result) (encoder, error)
	// packing is the format's size as a share of the CSV's, roughly.
	packing        float64
	secondsPerCell float64
	// query gives a command that shows a file's first rows.
	query func(path string) string
}

func (f outputFormat) offers(result connectors.Result) ([]connectors.Offer, error) {
	if err := refuseWriteBack(result); err != nil {
		return nil, err
	}
	return []connectors.Offer{{
		Layout:         connectors.RowsLayout,
		BytesPerItem:   f.packing * csvRowBytes(result),
		SecondsPerItem: f.secondsPerCell * float64(len(result.Columns)),
	}}, nil
}

func refuseWriteBack(result connectors.Result) error {
	if result.WriteColumn != "" {
		return fault.Input("--write-column updates a table, so --to must be a database")
	}
	return nil
}

// rowWriter is the part of a stage that files and standard output share.
type rowWriter struct {
	encoder
	where   string
	written countingWriter
}

func (w *rowWriter) start(to io.Writer, format outputFormat, result connectors.Result) (err error) {
	w.written.Writer = to
	w.encoder, err = format.open(&w.written, result)
	return w.failed(err)
}

func (w *rowWriter) Write(ctx context.Context, batch connectors.Batch) error {
	rows, ok := batch.(*connectors.Rows)
	if !ok {
		return fmt.Errorf("%s takes rows, not %T", w.where, batch)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return w.failed(w.write(rows))
}

func (w *rowWriter) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", w.where, pathless(err))
}

type countingWriter struct {
	io.Writer
	count int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.count += int64(n)
	return n, err
}

// unrecorded is the part of a claim that keeps a record of runs, which files do not.
type unrecorded struct{}

func (unrecorded) Current(context.Context) (*connectors.Run, error) { return nil, nil }
func (unrecorded) Record(context.Context, connectors.Run) error     { return nil }
