//go:build !noasm

package kernel

// These have no AVX-512 form: they take a small share of any method's time.

func coarsenVectors[T uint16 | uint32](to []uint8, cells []T, shift uint) (done int, sum uint64, largest uint32) {
	const step = 32
	if done = len(cells) &^ (step - 1); inUse == portable || done == 0 {
		return 0, 0, 0
	}
	sum, largest = coarsenAVX2(to[:done], &View[byte](cells)[0], Size[T](), shift)
	return done, sum, largest
}

// halveVectors counts in cells, which have size bytes in to.
func halveVectors(to, from []byte, size int) int {
	bytes := len(to) &^ (vectorBytes/2 - 1)
	if inUse == portable || bytes == 0 || size > 2 {
		return 0
	}
	halveAVX2(to[:bytes], &from[0], size)
	return bytes / size
}

//go:noescape
func coarsenAVX2(to []uint8, cells *byte, size int, shift uint) (sum uint64, largest uint32)

//go:noescape
func halveAVX2(to []byte, from *byte, size int)
