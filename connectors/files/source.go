package files

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/text/encoding"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

type source struct {
	path, origin string
	delimiter    byte
	header       headerMode
	// encoding is nil if it is to be detected.
	encoding encoding.Encoding
	stdin    io.Reader
	// consumed is set once an input that can be read only once, such as a pipe, has been
	// opened.
	consumed bool
}

// openSource checks that a file exists and the options make sense.
func openSource(path string, opts storage.FileOptions) (storage.Source, error) {
	s := &source{path: path, origin: "file " + strconv.Quote(path), stdin: opts.Stdin}
	var err error
	if s.delimiter, err = parseDelimiter(opts.Delimiter); err != nil {
		return nil, err
	}
	if s.header, err = parseHeaderMode(opts.Header); err != nil {
		return nil, err
	}
	if s.encoding, err = parseEncoding(opts.Encoding); err != nil {
		return nil, err
	}
	if path == stdioAddress {
		if s.origin = "standard input"; s.stdin == nil {
			s.stdin = os.Stdin
		}
		return s, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, s.cannotOpen(err)
	}
	if info.IsDir() {
		return nil, fault.Input("%q is a folder; name a file in it", path)
	}
	return s, nil
}

func (s *source) cannotOpen(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fault.Input("%s does not exist; check the path", s.origin)
	}
	return fault.Input("cannot open %s: %w; check the path and its permissions", s.origin, withoutPath(err))
}

// withoutPath drops the path from an error, for messages that have quoted it already.
func withoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}

func (s *source) Close() error { return nil }

func (s *source) Scan(ctx context.Context, request storage.Request, into storage.Receiver) error {
	budget := storage.BudgetOf(into)
	in, err := s.open(ctx, budget)
	if err != nil {
		return err
	}
	defer in.close()
	l := &listReader{source: s, ctx: ctx, origin: s.origin, request: request, into: into, receiver: asFileReceiver(into), budget: budget}
	if in.kind != workbookContent && request.Relation != "" {
		return fault.Input("%s holds one list and is no workbook, so it has no sheet %q; leave out %s",
			s.origin, request.Relation, l.flag())
	}
	switch in.kind {
	case workbookContent:
		err = l.readWorkbook(in.seekable)
	case parquetContent:
		err = l.readParquet(in.seekable)
	default:
		err = l.readText(in.stream)
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}
