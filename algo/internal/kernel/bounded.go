package kernel

import (
	"math"
	"math/bits"
)

// TileWidth is the number of columns in a [Tile], and of terms in a word of a mask.
const TileWidth = 64

// Tile is a row of small numbers that fills one vector.
type Tile = [TileWidth]uint8

// NearLeast returns the least left[k] + right[k], and sets bit k of mask where
// that sum is within slack of it. Both lists have TileWidth entries for each
// word of mask, of which there is at least one, and no sum may overflow.
func NearLeast(mask []uint64, left, right []int32, slack int32) (least int32) {
	left, right = left[:len(mask)*TileWidth], right[:len(mask)*TileWidth]
	if least, ok := nearLeastVectors(mask, left, right, slack); ok {
		return least
	}
	least = math.MaxInt32
	for k, term := range left {
		least = min(least, term+right[k])
	}
	clear(mask)
	for k, term := range left {
		if term+right[k] <= least+slack {
			mask[k/TileWidth] |= 1 << (k % TileWidth)
		}
	}
	return least
}

// MinPlusTile sets out[j] to the least left[k] + right[k] − base + rows[k][j]
// over the k in mask: a bounded min-plus product. Each left[k] + right[k] − base
// must fit a byte, and sums saturate at 255. The mask must have a word at least.
func MinPlusTile(out *Tile, mask []uint64, left, right []int32, base int32, rows []Tile) {
	terms := len(mask) * TileWidth
	if minPlusTileVectors(out, mask, left[:terms], right[:terms], base, rows[:terms]) {
		return
	}
	Fill(out[:], math.MaxUint8)
	for word, chosen := range mask {
		for ; chosen != 0; chosen &= chosen - 1 {
			k := word*TileWidth + bits.TrailingZeros64(chosen)
			relaxPortable(out[:], rows[k][:], uint8(left[k]+right[k]-base))
		}
	}
}
