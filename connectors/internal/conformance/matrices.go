package conformance

import (
	"encoding/binary"
	"math"

	"github.com/graphdist/graphdist/internal/storage"
)

const noDistance = math.MaxUint64

// Matrices returns a packed result over all the keys. Each batch has at most two
// sources, and its cell width is what width returns for its first source. A cell with
// all bits set means that there is no distance.
func Matrices(keys *storage.Keys, components []int32, distance storage.Column, width func(source int32) int, cell func(source, target int32) uint64) Sample {
	s := Sample{Result: storage.Result{
		Job: "apsp", Layout: storage.PackedLayout, Shape: matrixShape(distance),
		Keys: keys, Directed: true, Components: components, Stretch: 1,
	}}
	for i, end := range components[1:] {
		first := components[i]
		var batch *storage.Matrix
		for source := first; source < end; source++ {
			if (source-first)%2 == 0 {
				batch = &storage.Matrix{FirstSource: source, FirstTarget: first, Targets: int(end - first), Width: width(source)}
				s.Batches = append(s.Batches, batch)
			}
			batch.Sources++
			for target := first; target < end; target++ {
				var bits uint64
				if target != source {
					bits = cell(source, target)
				}
				batch.Cells = binary.LittleEndian.AppendUint64(batch.Cells, bits)[:len(batch.Cells)+batch.Width]
				if target != source && bits != noDistance {
					s.Rows = append(s.Rows, []any{keys.Value(source), keys.Value(target), cellValue(distance, bits)})
				}
			}
		}
	}
	return s
}

func cellValue(distance storage.Column, bits uint64) any {
	if distance.Type == storage.RealColumn {
		return math.Float64frombits(bits)
	}
	return int64(bits)
}

// sixNodes returns a packed result with one isolated node and a component of five,
// whose cells take the values in rotation. Node 1 reaches nothing, and no node reaches
// node 2. Any further keys are isolated nodes.
func sixNodes(keys *storage.Keys, distance storage.Column, firstWidth, laterWidth int, values []uint64) Sample {
	components := []int32{0, 1}
	for end := int32(6); end <= int32(keys.Len()); end++ {
		components = append(components, end)
	}
	width := func(source int32) int {
		if source <= 1 {
			return firstWidth
		}
		return laterWidth
	}
	used := -1
	return Matrices(keys, components, distance, width, func(source, target int32) uint64 {
		if source == 1 || target == 2 {
			return noDistance
		}
		used++
		return values[used%len(values)]
	})
}

func packedSample(keys *storage.Keys, firstWidth, laterWidth int, values ...uint64) Sample {
	return sixNodes(keys, intColumn("distance"), firstWidth, laterWidth, values)
}

func packedReals(keys *storage.Keys) Sample {
	var values []uint64
	for _, value := range []float64{
		0, 0.1, 1, 1.0 / 3, 2, math.Pi * 1e9, 1<<53 + 2, math.Nextafter(1, 0), 1e-300, 1e300,
		math.MaxFloat64, 0x1p-1022, math.SmallestNonzeroFloat64,
	} {
		values = append(values, math.Float64bits(value))
	}
	return sixNodes(keys, realColumn("distance"), 8, 8, values)
}
