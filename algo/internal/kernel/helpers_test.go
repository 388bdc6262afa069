package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

var lengths = []int{0, 1, 7, 8, 15, 16, 31, 33, 63, 64, 65, 127, 128, 200, 1000}

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// guarded copies items between two margins of sentinels, at an odd offset. The
// test fails if a sentinel has changed by its end.
func guarded[T comparable](t *testing.T, items []T, sentinel T) []T {
	t.Helper()
	margin := slices.Repeat([]T{sentinel}, 67)
	all := slices.Concat(margin, items, margin)
	t.Cleanup(func() {
		if !slices.Equal(all[:len(margin)], margin) || !slices.Equal(all[len(margin)+len(items):], margin) {
			t.Errorf("a kernel wrote outside its %d items", len(items))
		}
	})
	return all[len(margin):][:len(items):len(items)]
}

// drawCells favours the ends of T's range.
func drawCells[T Cell](random *rand.Rand, count int) []T {
	top := min(None[T](), T(min(float64(None[T]()), 1<<61)))
	cells := make([]T, count)
	for i := range cells {
		small := T(random.IntN(50))
		cells[i] = []T{small, top - small, top/2 + small, small / 4, None[T]()}[random.IntN(5)]
	}
	return cells
}
