package through

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// cellTally counts packed cells. A method's own tally has the arcs between copies.
type cellTally[W graph.Length] struct {
	tally  algo.Tally[W]
	values []W
	// narrow counts the cells of one byte by their value, which is faster.
	narrow [math.MaxUint8 + 1]int64
}

func (t *cellTally[W]) add(cells []byte, width int) {
	const valuesAtOnce = 1 << 10
	if width == 1 {
		for _, cell := range cells {
			t.narrow[cell]++
		}
		return
	}
	none := uint64(math.MaxUint64) >> (64 - 8*width)
	for chunk := range slices.Chunk(cells, valuesAtOnce*width) {
		t.values = t.values[:0]
		for ; len(chunk) > 0; chunk = chunk[width:] {
			switch bits := wideCell(chunk, width); {
			case bits == none:
			case graph.IsReal[W]():
				t.values = append(t.values, W(math.Float64frombits(bits)))
			default:
				t.values = append(t.values, W(bits))
			}
		}
		t.tally.AddAll(t.values)
	}
}

func (t *cellTally[W]) finish() algo.Tally[W] {
	for value, count := range t.narrow[:math.MaxUint8] {
		t.tally.Add(W(value), count)
	}
	return t.tally
}

func wideCell(cell []byte, width int) uint64 {
	switch width {
	case 2:
		return uint64(binary.LittleEndian.Uint16(cell))
	case 4:
		return uint64(binary.LittleEndian.Uint32(cell))
	}
	return binary.LittleEndian.Uint64(cell)
}
