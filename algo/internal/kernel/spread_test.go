package kernel

import (
	"slices"
	"testing"
)

func TestSpread(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		checkSpread[uint32](t)
		checkSpread[int64](t)
		checkSpread[float64](t)
	})
}

func checkSpread[T Cell](t *testing.T) {
	t.Helper()
	random := newRandom()
	// The rows that no arc leads to show a write that strays.
	for _, heads := range [][]int32{nil, {1}, {5, 1, 3, 1}} {
		rows, via, lengths := make([][SpreadWidth]T, 7), [SpreadWidth]T(drawCells[T](random, SpreadWidth)), drawCells[T](random, len(heads))
		for i := range rows {
			rows[i] = [SpreadWidth]T(drawCells[T](random, SpreadWidth))
		}
		want := slices.Clone(rows)
		for i, head := range heads {
			relaxPortable(want[head][:], via[:], lengths[i])
		}
		if Spread(rows, &via, heads, lengths); !slices.Equal(rows, want) {
			t.Errorf("to %v by %v: got %v, want %v", heads, lengths, rows, want)
		}
	}
}
