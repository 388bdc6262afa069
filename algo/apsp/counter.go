package apsp

import (
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

const (
	// tableValues is how many of the lowest values a counter has a slot for.
	tableValues = 1 << 17
	// tableWorth is the least number of cells that repays using a table.
	tableWorth = 1 << 10
	// stretchCells is how many cells are worked on while they are in the first-level cache.
	stretchCells = 1 << 11
)

// counter tallies cells faster than [algo.Tally] takes them one by one, by
// counting how often each small integer occurs.
type counter[W graph.Length] struct {
	table *[tableValues]int64
	rest  []W
}

// count tallies the cells that hold a distance, either now or when the counter
// is flushed. It returns the longest of those that it put off.
func count[T kernel.Cell, W graph.Length](c *counter[W], tally *algo.Tally[W], cells []T) (longest W) {
	switch {
	case kernel.Size[T]() == 8:
		tally.AddAll(kernel.View[W](cells))
	case len(cells) < tableWorth:
		c.rest = c.rest[:0]
		for _, cell := range cells {
			if cell != kernel.None[T]() {
				c.rest = append(c.rest, W(cell))
			}
		}
		tally.AddAll(c.rest)
	case kernel.Size[T]() == 1:
		var counts [256]int64
		kernel.CountBytes(&counts, kernel.View[uint8](cells))
		addCounts(tally, counts[:math.MaxUint8])
	default:
		for stretch := range slices.Chunk(cells, stretchCells) {
			longest = max(longest, countInTable(c, stretch))
			tally.AddAll(c.rest)
		}
	}
	return longest
}

// countInTable leaves the distances that have no slot in c.rest.
func countInTable[T kernel.Cell, W graph.Length](c *counter[W], cells []T) (longest W) {
	if c.table == nil {
		c.table = new([tableValues]int64)
	}
	table, rest, none := c.table, c.rest[:0], uint64(kernel.None[T]())
	var top uint64
	for _, cell := range cells {
		switch value := uint64(cell); {
		case value == none:
		case value < tableValues:
			table[value]++
			top = max(top, value)
		default:
			rest = append(rest, W(value))
		}
	}
	c.rest = rest
	return W(top)
}

// flush adds what is in the table to tally.
func (c *counter[W]) flush(tally *algo.Tally[W]) {
	if c.table != nil {
		addCounts(tally, c.table[:])
	}
}

func addCounts[W graph.Length](tally *algo.Tally[W], counts []int64) {
	for value, times := range counts {
		if times > 0 {
			tally.Add(W(value), times)
		}
	}
}
