package load

import (
	"context"
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const (
	// rowsPerCheck is how often limits and cancellation are checked, and progress is
	// reported.
	rowsPerCheck = 1 << 12
	// A key longer than largeKeyLength causes a check at once, because rowsPerCheck such
	// keys could go far past the limit of memory.
	largeKeyLength = 1 << 10
	quotedLength   = 60
)

// scan is what the readers of all lists share: counting, limits and bad rows.
type scan struct {
	ctx  context.Context
	list List
	opts Options
	// checkSize returns an error if the list has grown past a limit.
	checkSize func() error
	// knows reports whether a key is that of a node read so far.
	knows func(k key) bool

	origin string
	// columns holds the wanted columns, in the order of a row's values.
	columns                  []column
	decimalComma, undirected bool
	rows, skipped            int64
	// buffers is the memory that the source has reserved, and used what the rows so far take.
	buffers, used int64
}

type column struct {
	storage.Field
	position int
	// decimalComma is set if decimal commas are expected: --decimal says so or, without
	// that flag, the file's dialect suggests it.
	decimalComma bool
}

func (c column) String() string {
	if c.Name == "" {
		return "column " + strconv.Itoa(c.position+1)
	}
	return "column " + quote(c.Name)
}

func newScan(ctx context.Context, role storage.Role, list List, opts Options) scan {
	list.Request.Role = role
	return scan{ctx: ctx, list: list, opts: opts}
}

func (s *scan) run(into storage.Receiver) error {
	if err := s.list.Source.Scan(s.ctx, s.list.Request, into); err != nil {
		return err
	}
	s.buffers = 0
	return s.checkpoint()
}

func (s *scan) setColumns(header storage.Header, positions []int) {
	s.origin = header.Origin
	for _, position := range positions {
		s.columns = append(s.columns, column{header.Columns[position], position, s.decimalComma && s.opts.Decimal != "point" || s.opts.Decimal == "comma"})
	}
}

func (s *scan) countRow() error {
	if s.rows++; s.rows%rowsPerCheck != 0 {
		return nil
	}
	return s.checkpoint()
}

func (s *scan) checkpoint() error {
	if s.opts.Progress != nil {
		s.opts.Progress(s.rows)
	}
	if err := s.ctx.Err(); err != nil {
		return err
	}
	return s.checkSize()
}

// checkKeys counts a row, and reports whether its keys can be used.
func (s *scan) checkKeys(row int64, keys []storage.Value) (ok bool, err error) {
	err = s.countRow()
	for index := 0; index < len(keys) && err == nil; index++ {
		switch value := &keys[index]; value.Kind {
		case storage.NullValue:
			return false, s.badRow(row, index, "is null or empty, so it names no node")
		case storage.TextValue:
			if len(value.Text) > MaxKeyLength {
				return false, s.badRow(row, index, "holds a key longer than the limit of "+humanize.IBytes(MaxKeyLength))
			}
			if len(value.Text) > largeKeyLength {
				err = s.checkpoint()
			}
		case storage.IntValue:
		case storage.RealValue:
			if !finite(value.Real) {
				return false, s.badRow(row, index, "is "+describe(value)+", so it names no node")
			}
		}
	}
	return err == nil, err
}

// badRow handles a row whose value at the given index cannot be used. It skips the row
// under --skip-bad-rows, and otherwise returns an error.
func (s *scan) badRow(number int64, index int, problem string) error {
	return s.rejectRow(number, func() string { return ": " + s.columns[index].String() + " " + problem })
}

func (s *scan) rejectRow(number int64, problem func() string) error {
	if s.opts.SkipBadRows {
		s.skipped++
		return nil
	}
	return fault.Input("%s, row %d%s; correct the row, or leave such rows out with --skip-bad-rows", s.origin, number, problem())
}

func describe(value *storage.Value) string {
	switch value.Kind {
	case storage.IntValue:
		return strconv.FormatInt(value.Int, 10)
	case storage.RealValue:
		return strconv.FormatFloat(value.Real, 'g', -1, 64)
	case storage.TextValue:
		return quote(string(value.Text))
	default:
		return "null or empty"
	}
}

// quote makes the user's text short, and safe to print on a terminal.
func quote(text string) string {
	if len(text) > quotedLength {
		return fmt.Sprintf("%.*q...", quotedLength-3, text)
	}
	return strconv.Quote(text)
}
