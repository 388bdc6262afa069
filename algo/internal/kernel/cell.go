package kernel

import (
	"unsafe"

	"github.com/graphdist/graphdist/algo/graph"
)

// Cell is the type of a stored distance. The narrower it is, the more of them
// a vector holds.
type Cell interface {
	uint8 | uint16 | uint32 | int64 | float64
}

// None returns the cell that means no distance: the largest value of an
// unsigned type, and [graph.Infinity] otherwise.
func None[T Cell]() T {
	var zero T
	switch {
	case isReal[T]():
		return T(graph.Infinity[float64]())
	case Size[T]() == 8:
		return T(graph.Infinity[int64]())
	}
	return zero - 1
}

// Size returns the bytes in a cell.
func Size[T Cell]() int { return int(unsafe.Sizeof(T(0))) }

func isReal[T Cell]() bool { return T(1)/2 != 0 }

// View returns the same memory as cells of another type, for which it must be aligned.
func View[To, From Cell](cells []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(cells))), len(cells)*Size[From]()/Size[To]())
}

// Fill sets every cell to value.
func Fill[T Cell](cells []T, value T) {
	const seed, stretch = 16, 2048 // the source of each copy stays in the first-level cache
	filled := min(len(cells), seed)
	for i := range filled {
		cells[i] = value
	}
	for filled < len(cells) {
		filled += copy(cells[filled:], cells[:min(filled, stretch)])
	}
}

// Clip sets every cell above limit to [None].
func Clip[T Cell](cells []T, limit T) {
	outcomes := [2]T{1: None[T]()}
	for i, cell := range cells {
		beyond := 0 // an index, because a branch here is often mispredicted
		if cell > limit {
			beyond = 1
		}
		outcomes[0] = cell
		cells[i] = outcomes[beyond]
	}
}
