package kernel

import "math"

// Coarsen sets each to[i] to cells[i]>>shift, but to no more than 127, and to
// 255 for [None]. It returns the sum and the largest of the distances.
// The shift must be below 32.
func Coarsen[T uint16 | uint32](to []uint8, cells []T, shift uint) (sum uint64, largest uint32) {
	to = to[:len(cells)]
	done, sum, largest := coarsenVectors(to, cells, shift)
	none := ^T(0)
	for i := done; i < len(cells); i++ {
		if cells[i] == none {
			to[i] = math.MaxUint8
			continue
		}
		cell := uint32(cells[i])
		to[i], sum, largest = uint8(min(cell>>(shift%32), math.MaxInt8)), sum+uint64(cell), max(largest, cell)
	}
	return sum, largest
}

// Narrow keeps the low bits of each integer cell, which are all ones in any
// [None]. It may work in place.
func Narrow[To uint8 | uint16 | uint32, From Cell](to []To, from []From) {
	to = to[:len(from)]
	done := 0
	if 2*Size[To]() == Size[From]() {
		done = halveVectors(View[byte](to), View[byte](from), Size[To]())
	}
	for i := done; i < len(from); i++ {
		to[i] = To(from[i])
	}
}
