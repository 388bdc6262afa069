package kernel

import "encoding/binary"

// Transpose and then Unpack turn bit planes into rows. For each node, a bit plane
// holds one bit of the distance from every lane's source. A row holds the distances
// from one lane's source to all nodes, a byte each.

// TransposeStep must divide the number of nodes that [Transpose] is given.
const TransposeStep = 16

// Transpose sets to[j*stride+i] to the byte that holds lanes 8j to 8j+7 of plane[i].
func Transpose(to []byte, stride int, plane []Lanes) {
	if len(plane) == 0 {
		return
	}
	_ = to[(LaneCount/8-1)*stride+len(plane)-1]
	for i := transposeVectors(to, stride, plane); i < len(plane); i += 8 {
		nodes := (*[8]Lanes)(plane[i:])
		for word := range nodes[0] {
			a, b, c, d := nodes[0][word], nodes[1][word], nodes[2][word], nodes[3][word]
			e, f, g, h := nodes[4][word], nodes[5][word], nodes[6][word], nodes[7][word]
			a, b, c, d, e, f, g, h = transposeEight(a, b, c, d, e, f, g, h, 8, 0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff)
			for j, bytes := range [8]uint64{a, b, c, d, e, f, g, h} {
				binary.LittleEndian.PutUint64(to[(8*word+j)*stride+i:], bytes)
			}
		}
	}
}

const (
	// Group is the number of lanes in a byte of a transposed plane.
	Group = 8
	// FewPlanes is enough planes for distances up to 15. They unpack in half the
	// steps that eight take.
	FewPlanes = 4
)

// Unpack writes length cells of each row, from column on, out of transposed
// planes: bit p of rows[r][column+i] is the complement of bit r of
// planes[p][from+i]. There are eight planes or [FewPlanes], and they are read up
// to a multiple of eight bytes.
func Unpack(rows *[Group][]byte, column int, planes [][]byte, from, length int) {
	for i := range rows {
		_, _ = rows[i][column:][length-1], planes[i%len(planes)][from:][length-1]
	}
	done := unpackVectors(rows, column, planes, from, length)
	column, from, length = column+done, from+done, length-done
	for i := 0; i < length; i += 8 {
		word := func(p int) uint64 { return ^binary.LittleEndian.Uint64(planes[p][from+i:]) }
		var e, f, g, h uint64
		if len(planes) > FewPlanes {
			e, f, g, h = word(4), word(5), word(6), word(7)
		}
		a, b, c, d, e, f, g, h := transposeEight(word(0), word(1), word(2), word(3), e, f, g, h,
			1, 0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f)
		for r, cells := range [Group]uint64{a, b, c, d, e, f, g, h} {
			if i+8 <= length {
				binary.LittleEndian.PutUint64(rows[r][column+i:], cells)
				continue
			}
			for j := i; j < length; j++ {
				rows[r][column+j], cells = byte(cells), cells>>8
			}
		}
	}
}

// transposeEight transposes every 8×8 matrix whose rows lie in the eight words
// and whose entries have the given number of bits. The masks select the even
// entries, the even pairs and the even fours.
func transposeEight(a, b, c, d, e, f, g, h uint64, bits uint, ones, pairs, fours uint64) (_, _, _, _, _, _, _, _ uint64) {
	swap := func(low, high uint64, shift uint, mask uint64) (uint64, uint64) {
		differing := (low>>(shift%64) ^ high) & mask
		return low ^ differing<<(shift%64), high ^ differing
	}
	a, b = swap(a, b, bits, ones)
	c, d = swap(c, d, bits, ones)
	e, f = swap(e, f, bits, ones)
	g, h = swap(g, h, bits, ones)
	a, c = swap(a, c, 2*bits, pairs)
	b, d = swap(b, d, 2*bits, pairs)
	e, g = swap(e, g, 2*bits, pairs)
	f, h = swap(f, h, 2*bits, pairs)
	a, e = swap(a, e, 4*bits, fours)
	b, f = swap(b, f, 4*bits, fours)
	c, g = swap(c, g, 4*bits, fours)
	d, h = swap(d, h, 4*bits, fours)
	return a, b, c, d, e, f, g, h
}
