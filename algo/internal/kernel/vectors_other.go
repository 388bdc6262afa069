//go:build !amd64 || noasm

package kernel

// Without assembly, the vector forms leave all the work to the portable ones.

func relaxVectors[T Cell](_, _ []T, _ T) int                    { return 0 }
func countVectors(*[256]int64, []uint8) int                     { return 0 }
func transposeVectors([]byte, int, []Lanes) int                 { return 0 }
func unpackVectors(*[Group][]byte, int, [][]byte, int, int) int { return 0 }
func pullVectors(*Wave, []int32, []uint32, []int32) bool        { return false }
func pushVectors(*Wave, []int32, []uint32, []int32) bool        { return false }

func settleVectors(*Wave, []int32, []int32, [][]Lanes) (kept, moved int, ok bool) { return 0, 0, false }

func nearLeastVectors([]uint64, []int32, []int32, int32) (least int32, ok bool) { return 0, false }
func minPlusTileVectors(*Tile, []uint64, []int32, []int32, int32, []Tile) bool  { return false }

func halveVectors(_, _ []byte, _ int) int { return 0 }

func coarsenVectors[T uint16 | uint32]([]uint8, []T, uint) (done int, sum uint64, largest uint32) {
	return 0, 0, 0
}

func spreadVectors[T Cell]([][SpreadWidth]T, *[SpreadWidth]T, []int32, []T) bool { return false }
