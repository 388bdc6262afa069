package endpoint

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// sourceAdapter makes a program's own source a [storage.Source].
type sourceAdapter struct {
	connectors.Source
	where string
}

var roles = map[storage.Role]connectors.Role{
	storage.EdgeList: connectors.Edges, storage.NodeList: connectors.Nodes, storage.PairList: connectors.Pairs,
}

func (s *sourceAdapter) Scan(ctx context.Context, request storage.Request, into storage.Receiver) error {
	list := connectors.List{Role: roles[request.Role], Name: request.Relation}
	rows := &rowAdapter{into: into, role: request.Role, origin: fmt.Sprintf("the %s of %s", list.Role, s.where)}
	if list.Name != "" {
		rows.origin = fmt.Sprintf("the list %q of %s", list.Name, s.where)
	}
	err := s.Read(ctx, list, rows)
	if err == nil && !rows.begun && rows.refusal == nil {
		err = fault.Input("the driver did not supply %s; it must call Columns, also for a list with no rows", rows.origin)
	}
	// A source that overlooks a refusal or a cancellation must not pass off a part as the whole.
	return cmp.Or(rows.refusal, err, ctx.Err())
}

// rowAdapter converts the rows of one list. After its first refusal it refuses everything.
type rowAdapter struct {
	into    storage.Receiver
	role    storage.Role
	origin  string
	refusal error

	begun  bool
	names  []string
	wanted []int
	values []storage.Value
	rows   int64
}

func (r *rowAdapter) Columns(names []string) error {
	if r.refusal == nil {
		r.refusal = r.begin(names)
	}
	return r.refusal
}

func (r *rowAdapter) Row(values []any) error {
	if r.refusal == nil {
		r.refusal = r.add(values)
	}
	return r.refusal
}

func (r *rowAdapter) begin(names []string) (err error) {
	if r.begun {
		return fault.Input("the driver named the columns of %s twice; call Columns once", r.origin)
	}
	header := storage.Header{Origin: r.origin, Format: "rows of a driver"}
	for _, name := range names {
		header.Columns = append(header.Columns, storage.Field{Name: name})
	}
	r.begun, r.names = true, slices.Clone(names)
	r.wanted, err = r.into.Begin(header)
	r.values = make([]storage.Value, len(r.wanted))
	return err
}

func (r *rowAdapter) add(row []any) error {
	if r.rows++; len(r.names) == 0 || len(row) != len(r.names) {
		return fault.Input("row %d of %s has %d values for %d columns; the driver must call Columns first, and give a value for each",
			r.rows, r.origin, len(row), len(r.names))
	}
	for i, position := range r.wanted {
		value := row[position]
		if moment, isTime := value.(time.Time); isTime && storage.UseOf(r.into, r.role, i) == storage.AsTime {
			value = moment.UTC().Format(time.RFC3339Nano)
		}
		if !setValue(&r.values[i], value) {
			return fault.Input("row %d of %s has a %T in the column %q; the driver must give nil, a number or text",
				r.rows, r.origin, row[position], r.names[position])
		}
	}
	return r.into.Row(r.rows, r.values)
}

// setValue goes by a value's kind, so that a program's own types, such as an
// AccountID, need no conversion. It reuses the cell's buffer.
func setValue(cell *storage.Value, value any) (ok bool) {
	switch v := reflect.ValueOf(value); {
	case value == nil:
		cell.Kind = storage.NullValue
	case v.CanInt():
		cell.Kind, cell.Int = storage.IntValue, v.Int()
	case v.CanUint() && v.Uint() <= math.MaxInt64:
		cell.Kind, cell.Int = storage.IntValue, int64(v.Uint())
	case v.CanUint():
		cell.Kind, cell.Text = storage.TextValue, strconv.AppendUint(cell.Text[:0], v.Uint(), 10)
	case v.Kind() == reflect.Float32:
		cell.Kind, cell.Real = storage.RealValue, storage.Widen(float32(v.Float()))
	case v.CanFloat():
		cell.Kind, cell.Real = storage.RealValue, v.Float()
	case v.Kind() == reflect.String:
		cell.Kind, cell.Text = storage.TextValue, append(cell.Text[:0], v.String()...)
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		cell.Kind, cell.Text = storage.TextValue, append(cell.Text[:0], v.Bytes()...)
	default:
		return false
	}
	// Empty text names no node and no number, as in a CSV file.
	if cell.Kind == storage.TextValue && len(cell.Text) == 0 {
		cell.Kind = storage.NullValue
	}
	return true
}
