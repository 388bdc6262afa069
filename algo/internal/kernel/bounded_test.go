package kernel

import (
	"slices"
	"testing"
)

func TestBoundedMinPlus(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		random := newRandom()
		for round := range 200 {
			words, slack := 1+round%4, random.Int32N(256)
			left, right, rows := make([]int32, words*TileWidth), make([]int32, words*TileWidth), make([]Tile, words*TileWidth)
			sums := make([]int32, len(left))
			for k := range left {
				left[k], right[k] = 1<<29+random.Int32N(int32(1+10*round)), random.Int32N(300)
				sums[k] = left[k] + right[k]
				for j := range TileWidth {
					rows[k][j] = uint8(random.IntN(256))
				}
			}
			wantMask, want := make([]uint64, words), slices.Repeat([]uint8{255}, TileWidth)
			for k, sum := range sums {
				if shift := sum - slices.Min(sums); shift <= slack {
					wantMask[k/TileWidth] |= 1 << (k % TileWidth)
					for j, cell := range rows[k] {
						want[j] = uint8(min(int32(want[j]), shift+int32(cell)))
					}
				}
			}
			mask, out := guarded(t, slices.Repeat([]uint64{7}, words), 9), guarded(t, make([]uint8, TileWidth), 9)
			least := NearLeast(mask, left, right, slack)
			if least != slices.Min(sums) || !slices.Equal(mask, wantMask) {
				t.Fatalf("least %d and mask %x; want %d and %x", least, mask, slices.Min(sums), wantMask)
			}
			if MinPlusTile((*Tile)(out), mask, left, right, least, rows); !slices.Equal(out, want) {
				t.Fatalf("got %v, want %v", out, want)
			}
		}
	})
}
