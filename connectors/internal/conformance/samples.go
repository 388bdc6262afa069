package conformance

import (
	"math"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// Sample is a result, the batches that write it, and what readers then see.
type Sample struct {
	Result  storage.Result
	Batches []storage.Batch
	// Rows holds values as a [storage.RowWriter] gets them.
	Rows [][]any
}

// Samples returns a small result of every shape, layout and type of distance,
// by name. They are over the first six keys.
func Samples(keys *storage.Keys) map[string]Sample {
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
		"girth":              rowsSample(keys, "girth", Shapes()["girth"], []any{int64(3), int64(2), []int32{2, 0, 1}}),
		"girth_of_no_cycle":  rowsSample(keys, "girth", Shapes()["girth"], []any{nil, nil, nil}),
		"capacity":           capacitySample(keys),
		"capacity_legs_path": legsSample(keys),
		"nearest":            nearestSample(keys, 1, false),
		"nearest_path":       nearestSample(keys, 1, true),
		"nearest_3_paths":    nearestSample(keys, 3, true),
		"pair_routes":        pairRoutesSample(keys),
		"ranked_routes":      rankedRoutesSample(keys, 1),
		"ranked_routes_2":    rankedRoutesSample(keys, 2),
		"reach":              reachSample(keys),
		"node_lists":         nodeListsSample(keys),
		"pair_lists": rowsSample(keys, "pair_lists", Shapes()["pair_lists"],
			[]any{0, 1, []int32{0, 2, 1}, []int32{1, 0}, "ok", int64(3)}, []any{2, 0, nil, nil, "blocked", nil}),
		"graph_totals": rowsSample(keys, "graph_totals", Shapes()["graph_totals"], []any{0.25, int64(4)}),
	}
}

// rowsSample returns a result in the rows layout. In the given rows, a node is an int
// and a path is a []int32, and values past the shape's last column are ignored. The
// rows are split into two batches if there are enough of them.
func rowsSample(keys *storage.Keys, job string, shape storage.Shape, rows ...[]any) Sample {
	columns := shape.Columns
	s := Sample{Result: storage.Result{Job: job, Layout: storage.RowsLayout, Shape: shape, Keys: keys, Directed: true, Stretch: 1}}
	if slices.Contains(shape.Names(), storage.EdgesName) {
		s.Result.EdgeKeys = edgeKeysFor(keys)
	}
	for part := range slices.Chunk(rows, len(rows)/2+1) {
		batch := &storage.Rows{Count: len(part), Vectors: make([]storage.Vector, len(columns))}
		for number, row := range part {
			seen := make([]any, len(columns))
			for i, column := range columns {
				vector := &batch.Vectors[i]
				if seen[i] = appendValue(vector, column.Type, row[i], s.Result.KeysOf(column.Type)); row[i] == nil {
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

// appendValue adds a value to a vector, and returns it as readers will see it.
func appendValue(vector *storage.Vector, of storage.ColumnType, value any, keys *storage.Keys) any {
	switch of {
	case storage.NodeColumn:
		node, _ := value.(int)
		vector.Nodes = append(vector.Nodes, int32(node))
		return keys.Value(int32(node))
	case storage.IntColumn:
		number, _ := value.(int64)
		vector.Ints = append(vector.Ints, number)
	case storage.RealColumn:
		number, _ := value.(float64)
		vector.Reals = append(vector.Reals, number)
	case storage.TextColumn:
		text, _ := value.(string)
		vector.Texts = append(vector.Texts, text)
	case storage.PathColumn, storage.EdgesColumn:
		path, _ := value.([]int32)
		vector.Paths = append(vector.Paths, path)
		seen := make([]any, len(path))
		for i, node := range path {
			seen[i] = keys.Value(node)
		}
		return seen
	case storage.TimeColumn, storage.LocalTimeColumn: // no sample has times
	}
	return value
}

func boundedRows(keys *storage.Keys, rows ...[]any) Sample {
	s := rowsSample(keys, "apsp", Shapes()["apsp"], rows...)
	s.Result.Bounded, s.Result.Cutoff = true, 1<<60
	return s
}

func apspRows(keys *storage.Keys) Sample {
	return boundedRows(keys,
		[]any{0, 1, int64(1)}, []any{0, 2, int64(300)}, []any{1, 0, int64(0)}, []any{3, 2, int64(1<<53 + 1)}, []any{4, 5, int64(2)})
}

func pairsSample(keys *storage.Keys, paths bool) Sample {
	return rowsSample(keys, "pairs", Shapes()["pairs"].Keep("path", paths),
		[]any{0, 1, 0.1, 0.1, "ok", []int32{0, 1}},
		[]any{0, 5, 7.0, 2.5, "ok", []int32{0, 1, 2, 3, 4, 5}},
		[]any{1, 1, 0.0, 0.0, "ok", []int32{1}},
		[]any{2, 0, nil, nil, "unreachable", nil},
		[]any{3, 4, nil, 9.5, "too_far", nil},
	)
}

func cyclesSample(keys *storage.Keys, paths bool) Sample {
	return rowsSample(keys, "cycles", Shapes()["cycles"].Keep("cycle", paths),
		[]any{0, nil, nil, nil},
		[]any{1, int64(3), int64(3), []int32{1, 2, 3}},
		[]any{2, int64(4), int64(3), []int32{2, 3, 4, 1}},
		[]any{3, int64(3), int64(3), []int32{3, 1, 2}},
		[]any{4, int64(0), int64(0), []int32{4, 5}},
		[]any{5, int64(0), int64(0), []int32{5, 4}},
	)
}

func nodeListsSample(keys *storage.Keys) Sample {
	return rowsSample(keys, "node_lists", Shapes()["node_lists"],
		[]any{0, nil, nil, nil, nil},
		[]any{1, 2, []int32{0, 3}, []int32{2}, 0.5},
		[]any{2, 1, nil, []int32{1, 4, 5}, 1.5},
		[]any{3, 1, []int32{1}, nil, nil},
		[]any{4, nil, []int32{2}, []int32{5}, 2.0},
		[]any{5, 4, nil, nil, 0.0},
	)
}

func capacitySample(keys *storage.Keys) Sample {
	return rowsSample(keys, "capacity", Shapes()["capacity"].Keep("max_leg", false).Keep("path", false),
		[]any{0, 1, -2.5, int64(4)}, []any{0, 1, 10.0, int64(6)}, []any{0, 1, 40.0, int64(9)},
		[]any{0, 2, 10.0, int64(1)}, []any{3, 0, 0.0, int64(0)},
	)
}

func legsSample(keys *storage.Keys) Sample {
	return rowsSample(keys, "capacity", Shapes()["capacity"].Keep("capacity", false),
		[]any{0, 1, int64(3), int64(9), []int32{0, 2, 3, 1}},
		[]any{0, 1, int64(4), int64(8), []int32{0, 4, 1}},
		[]any{0, 1, int64(7), int64(7), []int32{0, 1}},
		[]any{0, 2, int64(3), int64(3), []int32{0, 2}},
	)
}
