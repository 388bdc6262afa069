package kernel

import (
	"slices"
	"testing"
)

func TestTranspose(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		for _, nodes := range []int{TransposeStep, 5 * TransposeStep} {
			plane, stride := drawLanes(t, newRandom(), nodes), nodes+3
			want := slices.Repeat([]byte{0xa5}, 63*stride+nodes)
			got := guarded(t, want, 0xa5)
			for i := range plane {
				for j := range 64 {
					want[j*stride+i] = byte(plane[i][j/8] >> (j % 8 * 8))
				}
			}
			if Transpose(got, stride, plane); !slices.Equal(got, want) {
				t.Fatalf("%d nodes: got %x, want %x", nodes, got, want)
			}
		}
	})
}

func TestUnpack(t *testing.T) {
	const column, from = 5, 3
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		random := newRandom()
		for trial := range 2 * len(lengths[1:]) {
			length, planes := lengths[1+trial/2], make([][]byte, FewPlanes<<(trial%2))
			var got, want [Group][]byte
			for p := range planes {
				for range from + (length+7)&^7 {
					planes[p] = append(planes[p], byte(random.Uint32()))
				}
			}
			for r := range want {
				want[r] = slices.Repeat([]byte{0xa5}, column+length)
				got[r] = guarded(t, want[r], 0xa5)
				for i := range length {
					want[r][column+i] = 0
					for p, plane := range planes {
						want[r][column+i] |= (^plane[from+i] >> r & 1) << p
					}
				}
			}
			if Unpack(&got, column, planes, from, length); !slices.EqualFunc(got[:], want[:], slices.Equal) {
				t.Fatalf("rows of %d from %d planes: got %x, want %x", length, len(planes), got, want)
			}
		}
	})
}
