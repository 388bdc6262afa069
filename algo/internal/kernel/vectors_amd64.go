//go:build !noasm

package kernel

import (
	"bytes"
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
	kind, size := Size[T](), len(row)*Size[T]()&^(vectorBytes-1)
	if inUse == portable || size == 0 {
		return 0
	}
	bits := uint64(base)
	if isReal[T]() {
		kind, bits = kindReal, math.Float64bits(float64(base))
	}
	if inUse == avx512 {
		relaxAVX512(View[byte](row)[:size], View[byte](via), bits, kind)
	} else {
		relaxAVX2(View[byte](row)[:size], View[byte](via), bits, kind)
	}
	return size / Size[T]()
}

// spreadVectors serves 32-bit cells, whose row fits the registers. It has no AVX-512 form.
func spreadVectors[T Cell](rows [][SpreadWidth]T, via *[SpreadWidth]T, heads []int32, lengths []T) bool {
	if inUse == portable || Size[T]() != 4 || len(heads) == 0 {
		return false
	}
	spreadAVX2(&View[uint32](rows[0][:])[0], &View[uint32](via[:])[0], heads, &View[uint32](lengths)[0])
	return true
}

// countVectors takes the cells in chunks. Each pass over a chunk counts the next 8
// or 16 values, until all its cells are accounted for.
func countVectors(counts *[256]int64, cells []uint8) int {
	const stretch = 127 * vectorBytes // the counters of one pass cannot overflow
	if inUse == portable {
		return 0
	}
	cells = cells[:len(cells)&^(vectorBytes-1)]
	for part := range slices.Chunk(cells, stretch) {
		missing := bytes.Count(part, []byte{math.MaxUint8})
		counts[math.MaxUint8] += int64(missing)
		for first, left := 0, len(part)-missing; left > 0; {
			var found [16]uint16
			values := len(found)
			if inUse == avx512 {
				countAVX512(&found, part, first)
			} else {
				values /= 2
				countAVX2((*[8]uint16)(found[:]), part, first)
			}
			for i, times := range found[:min(values, math.MaxUint8-first)] {
				counts[first+i] += int64(times)
				left -= int(times)
			}
			first += values
		}
	}
	return len(cells)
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

func unpackVectors(rows *[Group][]byte, column int, planes [][]byte, from, length int) int {
	length &^= vectorBytes - 1
	switch {
	case inUse == portable || length == 0:
		return 0
	case len(planes) == FewPlanes:
		unpackFewAVX2(rows, column, (*[FewPlanes][]byte)(planes), from, length)
	default:
		unpackAVX2(rows, column, (*[8][]byte)(planes), from, length)
	}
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
func unpackFewAVX2(rows *[Group][]byte, column int, planes *[FewPlanes][]byte, from, length int)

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

//go:noescape
func spreadAVX2(rows, via *uint32, heads []int32, lengths *uint32)
