package capacity

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// noLevel marks a cell without a walk.
const noLevel = math.MaxInt32

// layeredSquare is Duan and Ren's Algorithm 1, which takes one max-min product for
// each two lengths. Here a lower level means a larger capacity, so it is a min-max
// product. It runs only over the given lengths, which are those that occur in the
// matrix.
func layeredSquare(ctx context.Context, a *scaled, lengths []uint32, workers int) ([][]witness, error) {
	layers := make([][]int32, len(lengths))
	var sums []uint32
	for i, length := range lengths {
		layers[i] = a.layer(length)
		for _, other := range lengths {
			sums = append(sums, length+other)
		}
	}
	slices.Sort(sums)
	sums = slices.Compact(sums)

	found := make([][]witness, a.size)
	return found, parallel.Each(ctx, workers, a.size, func() func(int) error {
		// For each sum and column, the high 32 bits hold the lowest level, and the low
		// 32 bits the index of the item that is the walk's first half.
		widest := make([]int64, len(sums)*a.size)
		return func(row int) error {
			for i := range widest {
				widest[i] = noLevel << 32
			}
			items := a.row(row)
			for position, first := range items {
				for i, layer := range layers {
					sum, _ := slices.BinarySearch(sums, first.length+lengths[i])
					minMax(widest[sum*a.size:][:a.size], layer[int(first.column)*a.size:], first.level, position)
				}
			}
			for column := range a.size {
				lowest := int32(noLevel)
				for sum := range sums {
					if key := widest[sum*a.size+column]; int32(key>>32) < lowest {
						lowest = int32(key >> 32)
						first := items[uint32(key)]
						found[row] = append(found[row], witness{first.origin, a.at(first.column, int32(column), lowest).origin})
					}
				}
			}
			return nil
		}
	})
}

// layer returns for each cell the lowest level of an item within length.
func (a *scaled) layer(length uint32) []int32 {
	levels := slices.Repeat([]int32{noLevel}, a.size*a.size)
	for _, it := range a.items {
		if cell := a.cellOf(it.row, it.column); it.length <= length {
			levels[cell] = min(levels[cell], it.level)
		}
	}
	return levels
}

// minMax joins one item to a row of a layer. It keeps the item's index in the low
// bits, so the minimum also yields the witness, without a branch.
func minMax(widest []int64, levels []int32, level int32, position int) {
	levels = levels[:len(widest)]
	for column, known := range widest {
		widest[column] = min(known, int64(max(level, levels[column]))<<32|int64(position))
	}
}
