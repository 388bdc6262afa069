package kernel

import "slices"

// CountBytes adds to counts how often each value occurs in cells. It is fastest
// where the values are small or 255.
func CountBytes(counts *[256]int64, cells []uint8) {
	countPortable(counts, cells[countVectors(counts, cells):])
}

func countPortable(counts *[256]int64, cells []uint8) {
	// It counts in several tables. With only one, each increment in a run of equal
	// values would wait for the store before it.
	const ways, stretch = 8, 1 << 30
	if len(cells) >= ways*len(counts) {
		whole := len(cells) &^ (ways - 1)
		for part := range slices.Chunk(cells[:whole], stretch) {
			var tables [ways][256 + 16]uint32
			for ; len(part) >= ways; part = part[ways:] {
				tables[0][part[0]]++
				tables[1][part[1]]++
				tables[2][part[2]]++
				tables[3][part[3]]++
				tables[4][part[4]]++
				tables[5][part[5]]++
				tables[6][part[6]]++
				tables[7][part[7]]++
			}
			for way := range tables {
				for value := range counts {
					counts[value] += int64(tables[way][value])
				}
			}
		}
		cells = cells[whole:]
	}
	for _, cell := range cells {
		counts[cell]++
	}
}
