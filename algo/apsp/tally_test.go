package apsp

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestCountingInBinsGivesTheTallyOfTheCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var c cellCounter[int64]
		var got, want algo.Tally[int64]
		random := testgraph.Random(rapid.Uint64().Draw(t, "seed"))
		for range 3 { // the bins widen from one block to the next, or stay too wide
			top := rapid.SampledFrom([]uint32{1, 63, 64, 65, 1000, 1 << 16, math.MaxUint32}).Draw(t, "top")
			spread, missing := 1+random.Uint32N(top)>>random.IntN(32), rapid.SampledFrom([]float64{0, 0.5, 1}).Draw(t, "missing")
			cells := make([]uint32, fewCells+random.IntN(chunkCells+fewCells))
			for i := range cells {
				if cells[i] = math.MaxUint32; random.Float64() >= missing {
					cells[i] = top - 1 - random.Uint32N(spread)
					want.Add(int64(cells[i]), 1)
				}
			}
			var own algo.Tally[int64]
			tallyCells(&c, &own, cells)
			got.Merge(&own)
		}
		checkTally(t, got, want)
	})
}
