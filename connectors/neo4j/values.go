package neo4j

import (
	"encoding/binary"
	"math"
	"slices"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"github.com/graphdist/graphdist/internal/storage"
)

// noDistance stands for null in an array, which cannot hold one.
const noDistance = -1

// appendValues appends a row's value for each of the definition's properties.
func (s *stage) appendValues(values []any, vectors []storage.Vector, row int) []any {
	for i, column := range s.result.Columns {
		if isProperty(column) {
			values = append(values, s.value(column.Type, &vectors[i], row))
		}
	}
	if s.shape.Matrix {
		values = append(values, s.lowerBound(values[len(values)-1]))
	}
	return values
}

func (s *stage) value(kind storage.ColumnType, vector *storage.Vector, row int) any {
	if kind.IsList() && !vector.IsNull(row) {
		return keyList(s.result.KeysOf(kind), vector.Paths[row])
	}
	if kind.IsTime() && !vector.IsNull(row) {
		return timeProperty(kind, vector.Ints[row])
	}
	return vector.Value(kind, s.result.Keys, row)
}

func keyList(all *storage.Keys, positions []int32) any {
	keys := all.Select(positions)
	if keys.Type.Kind == storage.IntKey {
		return keys.Ints
	}
	return keys.Texts
}

// lowerBound returns the least that the true distance can be, given an estimate and
// the result's error bound. It is for the rows of a matrix, which have no column for
// that.
func (s *stage) lowerBound(estimate any) any {
	stretch, additive := max(s.result.Stretch, 1), s.result.Additive
	if stretch == 1 && additive == 0 {
		return estimate
	}
	const rounding = 1 - 2e-9
	least := func(estimate float64) float64 { return max((estimate-additive)/stretch*rounding, 0) }
	if whole, ok := estimate.(int64); ok {
		return int64(math.Ceil(least(float64(whole))))
	}
	fraction, _ := estimate.(float64)
	return least(fraction)
}

// payloadBytes returns the size of the values alone. It leaves out the records that
// Neo4j keeps them in, whose size the server does not report.
func payloadBytes(values ...any) (bytes int64) {
	const numberBytes = 8
	for _, value := range values {
		switch value := value.(type) {
		case int64, float64, time.Time, dbtype.LocalDateTime:
			bytes += numberBytes
		case []int64:
			bytes += numberBytes * int64(len(value))
		case []float64:
			bytes += numberBytes * int64(len(value))
		case []byte:
			bytes += int64(len(value))
		case string:
			bytes += int64(len(value))
		case []string:
			for _, text := range value {
				bytes += int64(len(text))
			}
		case []any:
			bytes += payloadBytes(value...)
		}
	}
	return bytes
}

// distanceArray converts a row of a matrix to an array property. Cypher reads bytes as
// signed. So a missing distance, 0xFF, already reads as noDistance, but a byte array
// can hold distances only up to 127.
func distanceArray(cells []byte, width int, isReal bool) any {
	if width == 1 && !slices.ContainsFunc(cells, func(cell byte) bool { return int8(cell) < noDistance }) {
		return cells
	}
	ints := make([]int64, len(cells)/width)
	blank := uint64(math.MaxUint64) >> (64 - 8*width)
	for i := range ints {
		var cell [8]byte
		copy(cell[:], cells[i*width:(i+1)*width])
		ints[i] = noDistance
		if bits := binary.LittleEndian.Uint64(cell[:]); bits != blank {
			ints[i] = int64(bits)
		}
	}
	if !isReal {
		return bytesIfSmall(ints)
	}
	reals := make([]float64, len(ints))
	for i, bits := range ints {
		reals[i] = noDistance
		if bits != noDistance {
			reals[i] = math.Float64frombits(uint64(bits))
		}
	}
	return reals
}

// bytesIfSmall returns distances as bytes, if they fit.
func bytesIfSmall(ints []int64) any {
	cells := make([]byte, len(ints))
	for i, distance := range ints {
		if distance > math.MaxInt8 {
			return ints
		}
		cells[i] = byte(distance)
	}
	return cells
}

// labelArrays returns the distances and the hubs of the i-th list.
func labelArrays(lists *storage.LabelLists, i int, isReal bool) (distances any, hubs []int64) {
	from, to := lists.Starts[i], lists.Starts[i+1]
	hubs = make([]int64, to-from)
	for j := range hubs {
		hubs[j] = int64(lists.Hubs[from+j])
	}
	if isReal {
		return lists.Reals[from:to], hubs
	}
	return bytesIfSmall(lists.Ints[from:to]), hubs
}
