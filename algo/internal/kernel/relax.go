package kernel

// Relax lowers each row[i] to base + via[i] where that is less: one step of a
// min-plus product. Sums saturate at [None].
func Relax[T Cell](row, via []T, base T) {
	via = via[:len(row)]
	done := relaxVectors(row, via, base)
	relaxPortable(row[done:], via[done:], base)
}

func relaxPortable[T Cell](row, via []T, base T) {
	via = via[:len(row)]
	if Size[T]() == 8 { // two infinities add up without wrapping
		for i, rest := range via {
			if through := base + rest; through < row[i] {
				row[i] = through
			}
		}
		return
	}
	for i, rest := range via {
		row[i] = T(min(uint64(row[i]), uint64(base)+uint64(rest)))
	}
}
