package kernel

import (
	"slices"
	"testing"
)

func TestCoarsen(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		checkCoarsen[uint16](t)
		checkCoarsen[uint32](t)
	})
}

func checkCoarsen[T uint16 | uint32](t *testing.T) {
	t.Helper()
	random := newRandom()
	for _, length := range lengths {
		for _, shift := range []uint{0, 3, 10, 26} {
			cells, got := guarded(t, drawCells[T](random, length), 1), guarded(t, make([]uint8, length), 0xa5)
			want := slices.Repeat([]uint8{255}, length)
			var wantSum, wantLargest uint64
			for i, cell := range cells {
				if value := uint64(cell); cell != None[T]() {
					want[i], wantSum, wantLargest = uint8(min(value>>shift, 127)), wantSum+value, max(wantLargest, value)
				}
			}
			if sum, largest := Coarsen(got, cells, shift); sum != wantSum || uint64(largest) != wantLargest || !slices.Equal(got, want) {
				t.Fatalf("%v>>%d: got %v, sum %d, largest %d; want %v, %d, %d", cells, shift, got, sum, largest, want, wantSum, wantLargest)
			}
		}
	}
}

func TestNarrowInPlace(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		checkNarrow[uint8, uint16](t)
		checkNarrow[uint8, uint32](t)
		checkNarrow[uint16, uint32](t)
		checkNarrow[uint32, int64](t)
	})
}

func checkNarrow[To uint8 | uint16 | uint32, From uint16 | uint32 | int64](t *testing.T) {
	t.Helper()
	random := newRandom()
	for _, length := range lengths {
		from, want := guarded(t, drawCells[From](random, length), 1), make([]To, length)
		for i, cell := range from {
			want[i] = To(cell)
		}
		got := View[To](from)[:length]
		if Narrow(got, from); !slices.Equal(got, want) {
			t.Fatalf("%T to %T: got %v, want %v", from, got, got, want)
		}
	}
}
