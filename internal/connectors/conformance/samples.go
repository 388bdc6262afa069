package conformance

import (
	"math"
	"slices"

	"github.com/graphdist/graphdist/internal/connectors"
)

// Sample is a result, the batches that write it, and what readers then see.
type Sample struct {
	Result  connectors.Result
	Batches []connectors.Batch
	// Rows holds values as a [connectors.RowWriter] gets them.
	Rows [][]any
}

// Samples returns a small result of every job, layout and type of distance,
// by name. They are over the first six keys.
func Samples(keys *connectors.Keys) map[string]Sample {
	return map[string]Sample{
		"apsp_rows":          apspRows(keys),
		"packed_1":           packedSample(keys, 1, 1, 0, 1, 127, 128, 254),
		"packed_2":           packedSample(keys, 2, 2, 0, 255, 256, 300, 0xFF00, 0xFFFE),
		"packed_4":           packedSample(keys, 4, 4, 0, 0xFFFF, 1<<16, 1<<31, 0xFFFFFFFE),
		"packed_8":           packedSample(keys, 8, 8, 0, 0xFFFFFFFF, 1<<32, 1<<53+1, 1<<62-1),
		"packed_mixed":       packedSample(keys, 1, 4, 3, 200, 254),
		"packed_real":        packedReals(keys),
		"labels":             labelsSample[int64](keys, false, 1, math.Inf(1)),
		"labels_directed":    labelsSample[int64](keys, true, 1<<40+1, math.Inf(1)),
		"labels_real":        labelsSample(keys, true, 0.1, math.Inf(1)),
		"labels_bounded":     labelsSample[int64](keys, false, 1, 3),
		"pairs":              pairsSample(keys, false),
		"pairs_paths":        pairsSample(keys, true),
		"cycles":             cyclesSample(keys, false),
		"cycles_paths":       cyclesSample(keys, true),
		"girth":              rowsSample(keys, connectors.Girth, girthColumns, []any{int64(3), int64(2), []int32{2, 0, 1}}),
		"girth_of_no_cycle":  rowsSample(keys, connectors.Girth, girthColumns, []any{nil, nil, nil}),
		"capacity":           capacitySample(keys),
		"capacity_legs_path": legsSample(keys),
	}
}

var (
	sourceColumn = connectors.Column{Name: "source", Type: connectors.NodeColumn}
	targetColumn = connectors.Column{Name: "target", Type: connectors.NodeColumn}
	pathColumn   = connectors.Column{Name: "path", Type: connectors.PathColumn}
	cycleColumn  = connectors.Column{Name: "cycle", Type: connectors.PathColumn}
	girthColumns = []connectors.Column{intColumn("length"), intColumn("lower_bound"), cycleColumn}
)

func intColumn(name string) connectors.Column {
	return connectors.Column{Name: name, Type: connectors.IntColumn}
}

func realColumn(name string) connectors.Column {
	return connectors.Column{Name: name, Type: connectors.RealColumn}
}

// rowsSample takes a node as an int and a path as a []int32. It leaves out the
// values past the last column, and writes two batches where it can.
func rowsSample(keys *connectors.Keys, job connectors.Job, columns []connectors.Column, rows ...[]any) Sample {
	s := Sample{Result: connectors.Result{Job: job, Layout: connectors.RowsLayout, Columns: columns, Keys: keys, Directed: true, Stretch: 1}}
	for part := range slices.Chunk(rows, len(rows)/2+1) {
		batch := &connectors.Rows{Count: len(part), Vectors: make([]connectors.Vector, len(columns))}
		for number, row := range part {
			seen := make([]any, len(columns))
			for i, column := range columns {
				vector := &batch.Vectors[i]
				if seen[i] = appendValue(vector, column.Type, row[i], keys); row[i] == nil {
					if vector.Nulls == nil {
						vector.Nulls = make([]bool, len(part))
					}
					vector.Nulls[number], seen[i] = true, nil
				}
			}
			s.Rows = append(s.Rows, seen)
		}
		s.Batches = append(s.Batches, batch)
	}
	return s
}

// appendValue returns the value as readers see it.
func appendValue(vector *connectors.Vector, of connectors.ColumnType, value any, keys *connectors.Keys) any {
	switch of {
	case connectors.NodeColumn:
		node := int32(value.(int))
		vector.Nodes = append(vector.Nodes, node)
		return keys.Value(node)
	case connectors.IntColumn:
		number, _ := value.(int64)
		vector.Ints = append(vector.Ints, number)
	case connectors.RealColumn:
		number, _ := value.(float64)
		vector.Reals = append(vector.Reals, number)
	case connectors.TextColumn:
		text, _ := value.(string)
		vector.Texts = append(vector.Texts, text)
	case connectors.PathColumn:
		path, _ := value.([]int32)
		vector.Paths = append(vector.Paths, path)
		seen := make([]any, len(path))
		for i, node := range path {
			seen[i] = keys.Value(node)
		}
		return seen
	}
	return value
}

func boundedRows(keys *connectors.Keys, rows ...[]any) Sample {
	s := rowsSample(keys, connectors.APSP, []connectors.Column{sourceColumn, targetColumn, intColumn("distance")}, rows...)
	s.Result.Bounded, s.Result.Cutoff = true, 1<<60
	return s
}

func apspRows(keys *connectors.Keys) Sample {
	return boundedRows(keys,
		[]any{0, 1, int64(1)}, []any{0, 2, int64(300)}, []any{1, 0, int64(0)}, []any{3, 2, int64(1<<53 + 1)}, []any{4, 5, int64(2)})
}

func pairsColumns(paths bool) []connectors.Column {
	columns := []connectors.Column{
		sourceColumn, targetColumn, realColumn("distance"), realColumn("lower_bound"), {Name: "status", Type: connectors.TextColumn},
	}
	if paths {
		columns = append(columns, pathColumn)
	}
	return columns
}

func pairsSample(keys *connectors.Keys, paths bool) Sample {
	return rowsSample(keys, connectors.Pairs, pairsColumns(paths),
		[]any{0, 1, 0.1, 0.1, "ok", []int32{0, 1}},
		[]any{0, 5, 7.0, 2.5, "ok", []int32{0, 1, 2, 3, 4, 5}},
		[]any{1, 1, 0.0, 0.0, "ok", []int32{1}},
		[]any{2, 0, nil, nil, "unreachable", nil},
		[]any{3, 4, nil, 9.5, "too_far", nil},
	)
}

func cyclesSample(keys *connectors.Keys, paths bool) Sample {
	columns := []connectors.Column{{Name: "node", Type: connectors.NodeColumn}, intColumn("length"), intColumn("lower_bound")}
	if paths {
		columns = append(columns, cycleColumn)
	}
	return rowsSample(keys, connectors.Cycles, columns,
		[]any{0, nil, nil, nil},
		[]any{1, int64(3), int64(3), []int32{1, 2, 3}},
		[]any{2, int64(4), int64(3), []int32{2, 3, 4, 1}},
		[]any{3, int64(3), int64(3), []int32{3, 1, 2}},
		[]any{4, int64(0), int64(0), []int32{4, 5}},
		[]any{5, int64(0), int64(0), []int32{5, 4}},
	)
}

func capacitySample(keys *connectors.Keys) Sample {
	return rowsSample(keys, connectors.Capacity,
		[]connectors.Column{sourceColumn, targetColumn, realColumn("capacity"), intColumn("distance")},
		[]any{0, 1, -2.5, int64(4)}, []any{0, 1, 10.0, int64(6)}, []any{0, 1, 40.0, int64(9)},
		[]any{0, 2, 10.0, int64(1)}, []any{3, 0, 0.0, int64(0)},
	)
}

func legsSample(keys *connectors.Keys) Sample {
	return rowsSample(keys, connectors.Capacity,
		[]connectors.Column{sourceColumn, targetColumn, intColumn("max_leg"), intColumn("distance"), pathColumn},
		[]any{0, 1, int64(3), int64(9), []int32{0, 2, 3, 1}},
		[]any{0, 1, int64(4), int64(8), []int32{0, 4, 1}},
		[]any{0, 1, int64(7), int64(7), []int32{0, 1}},
		[]any{0, 2, int64(3), int64(3), []int32{0, 2}},
	)
}
