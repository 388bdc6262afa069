package apsp

import (
	"math"
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

const (
	// Fewer cells than fewCells are tallied one by one.
	fewCells = 1 << 10
	// chunkCells is how many cells are counted at a time, so that they stay in the
	// first-level cache.
	chunkCells = 1 << 14
	// An [algo.Tally] has no more than 1<<binBits bins, whose width is a power of two.
	binBits = 6
)

// cellCounter is the scratch space of [tallyCells]. That is faster than adding
// cells to an [algo.Tally] one by one: it turns each cell into the number of its
// histogram bin, a byte, and counts the bytes with vector instructions.
type cellCounter[W graph.Length] struct {
	// The bins are 1<<shift wide, which is what the longest distance so far needs.
	shift uint
	bytes []uint8
	few   []W
}

// tallyCells tallies the cells that hold a distance.
func tallyCells[T kernel.Cell, W graph.Length](c *cellCounter[W], tally *algo.Tally[W], cells []T) {
	switch {
	case kernel.Size[T]() == 8:
		tally.AddAll(kernel.View[W](cells))
	case len(cells) < fewCells:
		c.few = c.few[:0]
		for _, cell := range cells {
			if cell != kernel.None[T]() {
				c.few = append(c.few, W(cell))
			}
		}
		tally.AddAll(c.few)
	case kernel.Size[T]() == 1:
		var counts [256]int64
		kernel.CountBytes(&counts, kernel.View[uint8](cells))
		addCounts(tally, counts[:math.MaxUint8])
	case kernel.Size[T]() == 2:
		countInBins(c, tally, kernel.View[uint16](cells))
	default:
		countInBins(c, tally, kernel.View[uint32](cells))
	}
}

func addCounts[W graph.Length](tally *algo.Tally[W], counts []int64) {
	for value, times := range counts {
		if times > 0 {
			tally.Add(W(value), times)
		}
	}
}

func countInBins[T uint16 | uint32, W graph.Length](c *cellCounter[W], tally *algo.Tally[W], cells []T) {
	c.bytes = slices.Grow(c.bytes, min(len(cells), chunkCells))
	for chunk := range slices.Chunk(cells, chunkCells) {
		bytes := c.bytes[:len(chunk)]
		sum, longest := kernel.Coarsen(bytes, chunk, c.shift)
		if needed := bits.Len32(longest) - binBits; needed > int(c.shift) {
			c.shift = uint(needed)
			kernel.Coarsen(bytes, chunk, c.shift)
		}
		var bins [256]int64
		kernel.CountBytes(&bins, bytes)
		addBins(tally, bins[:1<<binBits], c.shift, int64(sum), int64(longest))
	}
}

// addBins adds cells to a tally when only their histogram, sum and maximum are
// known. It makes up values that have the same three. A tally keeps nothing else,
// so it ends up as if it had been given the true values.
func addBins[W graph.Length](tally *algo.Tally[W], bins []int64, shift uint, sum, longest int64) {
	if bins[longest>>shift] == 0 {
		return
	}
	tally.Add(W(longest), 1)
	bins[longest>>shift]--
	surplus := sum - longest // what the values have above the lower ends of their bins
	for bin, times := range bins {
		surplus -= times * int64(bin) << shift
	}
	for bin, times := range bins {
		if times == 0 {
			continue
		}
		low := int64(bin) << shift
		share := min(surplus, times*min(1<<shift-1, longest-low))
		tally.Add(W(low+share/times), times-share%times)
		tally.Add(W(low+share/times+1), share%times)
		surplus -= share
	}
}
