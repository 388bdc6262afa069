//go:build !noasm

package kernel

func nearLeastVectors(mask []uint64, left, right []int32, slack int32) (least int32, ok bool) {
	switch inUse {
	case avx512:
		return nearLeastAVX512(mask, &left[0], &right[0], slack), true
	case avx2:
		return nearLeastAVX2(mask, &left[0], &right[0], slack), true
	default:
		return 0, false
	}
}

func minPlusTileVectors(out *Tile, mask []uint64, left, right []int32, base int32, rows []Tile) bool {
	switch inUse {
	case avx512:
		minPlusTileAVX512(out, mask, &left[0], &right[0], &rows[0], base)
	case avx2:
		minPlusTileAVX2(out, mask, &left[0], &right[0], &rows[0], base)
	default:
		return false
	}
	return true
}

//go:noescape
func nearLeastAVX512(mask []uint64, left, right *int32, slack int32) (least int32)

//go:noescape
func nearLeastAVX2(mask []uint64, left, right *int32, slack int32) (least int32)

//go:noescape
func minPlusTileAVX512(out *Tile, mask []uint64, left, right *int32, rows *Tile, base int32)

//go:noescape
func minPlusTileAVX2(out *Tile, mask []uint64, left, right *int32, rows *Tile, base int32)
