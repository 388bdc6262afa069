package kind

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// view turns what a strategy has computed and checked into what readers see: lengths
// in their own unit, and lists without via nodes. The zero value changes nothing.
type view struct {
	columns []storage.Column
	scale   Scale
	// If hasVia is set, the nodes from listed on are via nodes. A list never holds
	// an unknown node, which has such a number too.
	hasVia bool
	listed int32

	// lengths is scratch space for each column.
	lengths [][]float64
}

// withoutVia leaves the given vectors as they are, since their lists may belong to the method.
func (v *view) withoutVia(vectors []storage.Vector) []storage.Vector {
	if !v.hasVia {
		return vectors
	}
	vectors = slices.Clone(vectors)
	for i := range vectors {
		if v.columns[i].Type != storage.PathColumn {
			continue
		}
		lists := slices.Clone(vectors[i].Paths)
		for row, list := range lists {
			lists[row] = slices.DeleteFunc(slices.Clone(list), func(node int32) bool { return node >= v.listed })
		}
		vectors[i].Paths = lists
	}
	return vectors
}

// unscaled divides a batch's lengths by the scale. Matrices and labels are large and made
// for the one write, so they are changed in place.
func (v *view) unscaled(batch storage.Batch) storage.Batch {
	if v.scale == 0 {
		return batch
	}
	factor := v.scale.factor()
	switch batch := batch.(type) {
	case *storage.Rows:
		return v.unscaledRows(batch, factor)
	case *storage.Matrix:
		divideCells(batch.Cells, factor)
	case *storage.Labels:
		out, in := batch.Out.Reals, batch.In.Reals
		if divide(out, factor); len(in) > 0 && (len(out) == 0 || &in[0] != &out[0]) {
			divide(in, factor)
		}
	}
	return batch
}

func (v *view) unscaledRows(rows *storage.Rows, factor float64) *storage.Rows {
	if v.lengths == nil {
		v.lengths = make([][]float64, len(v.columns))
	}
	vectors := slices.Clone(rows.Vectors)
	for i, column := range v.columns {
		if column.IsLength {
			v.lengths[i] = append(v.lengths[i][:0], vectors[i].Reals...)
			divide(v.lengths[i], factor)
			vectors[i].Reals = v.lengths[i]
		}
	}
	return &storage.Rows{Count: rows.Count, Vectors: vectors}
}

func divide(lengths []float64, factor float64) {
	for i := range lengths {
		lengths[i] /= factor
	}
}

func divideCells(cells []byte, factor float64) {
	const width, noDistance = 8, math.MaxUint64
	for ; len(cells) >= width; cells = cells[width:] {
		if bits := binary.LittleEndian.Uint64(cells); bits != noDistance {
			binary.LittleEndian.PutUint64(cells, math.Float64bits(math.Float64frombits(bits)/factor))
		}
	}
}
