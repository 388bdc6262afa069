//go:build !noasm

package kernel

import (
	"math"
	"slices"

	"golang.org/x/sys/cpu"
)

// Each function here does as much of a kernel's work as whole vectors can, and
// reports how much that was.

type instructionSet uint8

const (
	portable instructionSet = iota
	avx2
	avx512 // as of Ice Lake and Zen 4
)

// inUse changes only in tests.
var inUse = bestInstructionSet()

func bestInstructionSet() instructionSet {
	x := &cpu.X86
	switch {
	case !x.HasAVX2:
		return portable
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512VL && x.HasAVX512GFNI && x.HasAVX512BITALG && x.HasAVX512VPOPCNTDQ:
		return avx512
	}
	return avx2
}

const vectorBytes = 64

// kindReal stands for float64 where the assembly is told the size of an integer cell.
const kindReal = 0

func relaxVectors[T Cell](row, via []T, base T) int {
	kind, bytes := Size[T](), len(row)*Size[T]()&^(vectorBytes-1)
	if inUse == portable || bytes == 0 {
		return 0
	}
	bits := uint64(base)
	if isReal[T]() {
		kind, bits = kindReal, math.Float64bits(float64(base))
	}
	if inUse == avx512 {
		relaxAVX512(View[byte](row)[:bytes], View[byte](via), bits, kind)
	} else {
		relaxAVX2(View[byte](row)[:bytes], View[byte](via), bits, kind)
	}
	return bytes / Size[T]()
}

// countVectors counts a window of values in each pass over a stretch, until all
// cells are accounted for.
func countVectors(counts *[256]int64, cells []uint8) int {
	const stretch = 127 * vectorBytes // the counters of one pass cannot overflow
	if inUse == portable {
		return 0
	}
	cells = cells[:len(cells)&^(vectorBytes-1)]
	for part := range slices.Chunk(cells, stretch) {
		left := len(part) - countWindow(counts, part, 0)
		if left > 0 { // no distance is the commonest large value
			left -= countWindow(counts, part, len(counts)-windowValues)
		}
		for first := windowValues; left > 0; first += windowValues {
			left -= countWindow(counts, part, first)
		}
	}
	return len(cells)
}

const windowValues = 16

func countWindow(counts *[256]int64, cells []uint8, first int) (total int) {
	var found [windowValues]uint16
	if inUse == avx512 {
		countAVX512(&found, cells, first)
	} else {
		countAVX2((*[8]uint16)(found[:8]), cells, first)
		countAVX2((*[8]uint16)(found[8:]), cells, first+8)
	}
	for i, times := range found {
		counts[first+i] += int64(times)
		total += int(times)
	}
	return total
}

// transposeVectors and unpackVectors have no AVX-512 form: their stores set the pace.
func transposeVectors(to []byte, stride int, plane []Lanes) int {
	nodes := len(plane) &^ (TransposeStep - 1)
	if inUse == portable || nodes == 0 {
		return 0
	}
	transposeAVX2(&to[0], stride, plane[:nodes])
	return nodes
}

func unpackVectors(rows *[Group][]byte, column int, planes *[8][]byte, from, length int) int {
	length &^= vectorBytes - 1
	if inUse == portable || length == 0 {
		return 0
	}
	unpackAVX2(rows, column, planes, from, length)
	return length
}

func pullVectors(w *Wave, nodes []int32, offsets []uint32, tails []int32) bool {
	switch inUse {
	case avx512:
		pullAVX512(w, nodes, offsets, tails)
	case avx2:
		pullAVX2(w, nodes, offsets, tails)
	default:
		return false
	}
	return true
}

func pushVectors(w *Wave, nodes []int32, offsets []uint32, heads []int32) bool {
	switch inUse {
	case avx512:
		pushAVX512(w, nodes, offsets, heads)
	case avx2:
		pushAVX2(w, nodes, offsets, heads)
	default:
		return false
	}
	return true
}

func settleVectors(w *Wave, pending, changed []int32, planes [][]Lanes) (kept, moved int, ok bool) {
	switch inUse {
	case avx512:
		kept, moved = settleAVX512(w, pending, changed, planes)
	case avx2:
		kept, moved = settleAVX2(w, pending, changed, planes)
	default:
		return 0, 0, false
	}
	return kept, moved, true
}

//go:noescape
func relaxAVX512(row, via []byte, base uint64, kind int)

//go:noescape
func relaxAVX2(row, via []byte, base uint64, kind int)

//go:noescape
func countAVX512(found *[16]uint16, cells []uint8, first int)

//go:noescape
func countAVX2(found *[8]uint16, cells []uint8, first int)

//go:noescape
func transposeAVX2(to *byte, stride int, plane []Lanes)

//go:noescape
func unpackAVX2(rows *[Group][]byte, column int, planes *[8][]byte, from, length int)

//go:noescape
func pullAVX512(w *Wave, nodes []int32, offsets []uint32, heads []int32)

//go:noescape
func pullAVX2(w *Wave, nodes []int32, offsets []uint32, heads []int32)

//go:noescape
func pushAVX512(w *Wave, nodes []int32, offsets []uint32, heads []int32)

//go:noescape
func pushAVX2(w *Wave, nodes []int32, offsets []uint32, heads []int32)

//go:noescape
func settleAVX512(w *Wave, pending, changed []int32, planes [][]Lanes) (kept, moved int)

//go:noescape
func settleAVX2(w *Wave, pending, changed []int32, planes [][]Lanes) (kept, moved int)
