package kernel

import "encoding/binary"

// Two steps turn bit planes, which hold one bit of the distances from all lanes
// to a node, into rows, which hold the bytes from one lane to all nodes.

// TransposeStep divides the number of nodes that [Transpose] takes.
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

// Unpack writes up to eight rows of the given length, stride apart, from eight
// transposed planes: bit p of to[r*stride+i] is the complement of bit r of
// planes[p][i]. Each plane is padded to a multiple of eight bytes.
func Unpack(to []byte, stride, rows, length int, planes *[8][]byte) {
	_ = to[(rows-1)*stride+length-1]
	for _, plane := range planes {
		_ = plane[length-1]
	}
	done := 0
	if rows == 8 {
		done = unpackVectors(to, stride, length, planes)
	}
	for i := done; i < length; i += 8 {
		word := func(p int) uint64 { return ^binary.LittleEndian.Uint64(planes[p][i:]) }
		a, b, c, d, e, f, g, h := transposeEight(word(0), word(1), word(2), word(3), word(4), word(5), word(6), word(7),
			1, 0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f)
		words := [8]uint64{a, b, c, d, e, f, g, h}
		for r, cells := range words[:rows] {
			if i+8 <= length {
				binary.LittleEndian.PutUint64(to[r*stride+i:], cells)
				continue
			}
			for j := i; j < length; j++ {
				to[r*stride+j], cells = byte(cells), cells>>8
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
