package kernel

// SpreadWidth is the number of searches in a row of [Spread].
const SpreadWidth = 64

// Spread is [Relax] along a node's arcs, for [SpreadWidth] searches at once: it
// lowers rows[heads[i]] to lengths[i] + via. Its vector form checks no bounds, so
// rows needs an entry for each head.
func Spread[T Cell](rows [][SpreadWidth]T, via *[SpreadWidth]T, heads []int32, lengths []T) {
	lengths = lengths[:len(heads)]
	if spreadVectors(rows, via, heads, lengths) {
		return
	}
	for i, head := range heads {
		Relax(rows[head][:], via[:], lengths[i])
	}
}
