package kernel

// Relax lowers each row[i] to base + via[i] where that is less: one step of a
// min-plus product. Sums saturate at [None].
func Relax[T Cell](row, via []T, base T) {
	via = via[:len(row)]
	if Size[T]() == 8 { // two infinities add up without wrapping
		for i, rest := range via {
			if through := base + rest; through < row[i] {
				row[i] = through
			}
		}
		return
	}
	room := uint64(None[T]() - base)
	for i, rest := range via {
		row[i] = T(min(uint64(row[i]), uint64(base)+min(uint64(rest), room)))
	}
}

// CountBytes adds to counts how often each value occurs in cells.
func CountBytes(counts *[256]int64, cells []uint8) {
	for _, cell := range cells {
		counts[cell]++
	}
}

// Clip sets every cell above limit to [None].
func Clip[T Cell](cells []T, limit T) {
	none := None[T]()
	for i, cell := range cells {
		if cell > limit {
			cell = none
		}
		cells[i] = cell
	}
}
