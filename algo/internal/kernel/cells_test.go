package kernel

import (
	"slices"
	"testing"
)

func TestRelax(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		checkRelax[uint8](t)
		checkRelax[uint16](t)
		checkRelax[uint32](t)
		checkRelax[int64](t)
		checkRelax[float64](t)
	})
}

func checkRelax[T Cell](t *testing.T) {
	t.Helper()
	random := newRandom()
	for _, length := range lengths {
		for _, base := range drawCells[T](random, 12) {
			row, via := guarded(t, drawCells[T](random, length), None[T]()), guarded(t, drawCells[T](random, length), 0)
			want := slices.Clone(row)
			for i, rest := range via {
				if base < None[T]() && rest < None[T]()-base {
					want[i] = min(want[i], base+rest)
				}
			}
			if Relax(row, via, base); !slices.Equal(row, want) {
				t.Fatalf("%d cells of %T from %v: got %v, want %v", length, base, base, row, want)
			}
		}
	}
}

func TestCountBytes(t *testing.T) {
	random := newRandom()
	draws := map[string]func() int{
		"one value": func() int { return 3 },
		"small":     func() int { return random.IntN(18) - 1 },
		"any":       func() int { return random.IntN(256) },
	}
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		for name, draw := range draws {
			for _, length := range append([]int{127 * 64, 128 * 64, 70001}, lengths...) {
				cells := guarded(t, make([]uint8, length), 3)
				got, want := [256]int64{9: 5}, [256]int64{9: 5}
				for i := range cells {
					cells[i] = uint8(draw())
					want[cells[i]]++
				}
				if CountBytes(&got, cells); got != want {
					t.Fatalf("%d cells, %s: got %v, want %v", length, name, got, want)
				}
			}
		}
	})
}

func TestFillAndClip(t *testing.T) {
	for _, length := range append([]int{5000}, lengths...) {
		cells := guarded(t, make([]uint16, length), 1)
		if Fill(cells, 7); !slices.Equal(cells, slices.Repeat([]uint16{7}, length)) {
			t.Errorf("%d cells are not all filled", length)
		}
	}
	cells := []uint8{0, 4, 5, 255, 3}
	if Clip(cells, 4); !slices.Equal(cells, []uint8{0, 4, 255, 255, 3}) {
		t.Errorf("clipped at 4: %v", cells)
	}
}
