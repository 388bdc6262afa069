package conformance

import (
	"context"
	"errors"

	"github.com/graphdist/graphdist/internal/storage"
)

// Recorder is a [storage.Receiver] that keeps what it is given. Each value
// becomes nil, an int64, a float64 or a string.
type Recorder struct {
	Wanted []int
	Header storage.Header
	Rows   [][]any
}

// Begin implements [storage.Receiver].
func (r *Recorder) Begin(header storage.Header) ([]int, error) {
	r.Header = header
	return r.Wanted, nil
}

// Row implements [storage.Receiver].
func (r *Recorder) Row(number int64, values []storage.Value) error {
	if number != int64(len(r.Rows))+1 {
		return errors.New("rows are not numbered in order from 1")
	}
	row := make([]any, len(values))
	for i, value := range values {
		switch value.Kind {
		case storage.NullValue:
		case storage.IntValue:
			row[i] = value.Int
		case storage.RealValue:
			row[i] = value.Real
		case storage.TextValue:
			row[i] = string(value.Text)
		}
	}
	r.Rows = append(r.Rows, row)
	return nil
}

var errRefused = errors.New("the receiver refuses the row")

type refusingReceiver struct{ Recorder }

func (*refusingReceiver) Row(int64, []storage.Value) error { return errRefused }

func testSource(s suite) {
	for name, keys := range HardKeys() {
		s.run(name, func(s suite) {
			// The edges are a ring, a parallel edge and a self-loop. A source must
			// pass on all of them.
			var edges []Edge
			var want [][]any
			for i, ends := range [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}, {0, 1}, {2, 2}} {
				edge := Edge{keys.Value(ends[0]), keys.Value(ends[1]), 0.1 + float64(i)}
				edges, want = append(edges, edge), append(want, []any{edge.Weight, edge.Source, edge.Target, edge.Source})
			}
			source, request := s.newDatabase(s.T).SeedEdges(keys.Type.Kind, edges)
			s.Cleanup(func() { must(s.T, source.Close()) })

			for range 2 {
				list := Recorder{Wanted: []int{2, 0, 1, 0}}
				must(s.T, source.Scan(s.Context(), request, &list))
				if diff := Diff(want, list.Rows); diff != "" || list.Header.Origin == "" {
					s.Errorf("the rows of %q: %s", list.Header.Origin, diff)
				}
			}
			if err := source.Scan(s.Context(), request, &refusingReceiver{Recorder{Wanted: []int{0, 1}}}); !errors.Is(err, errRefused) {
				s.Errorf("got %v; want the receiver's error", err)
			}
			cancelled, cancel := context.WithCancel(s.Context())
			cancel()
			if err := source.Scan(cancelled, request, &Recorder{Wanted: []int{0, 1}}); !errors.Is(err, context.Canceled) {
				s.Errorf("a cancelled scan gave %v", err)
			}
		})
	}
}
