package conformance

import "github.com/graphdist/graphdist/internal/storage"

// withRoutes adds a list of edges and a sum to a shape.
func withRoutes(columns ...storage.Column) storage.Shape {
	return storage.Shape{Columns: append(columns, pathColumn("path"),
		storage.Column{Name: storage.EdgesName, Type: storage.EdgesColumn, Role: storage.DetailRole},
		storage.Column{Name: "sum_toll", Type: storage.RealColumn, Role: storage.DetailRole},
	)}
}

// edgeKeysFor returns six keys of another kind than those of the nodes, so that a store
// cannot take the one for the other.
func edgeKeysFor(nodes *storage.Keys) *storage.Keys {
	return HardKeys()[map[storage.KeyKind]string{storage.IntKey: "syntax", storage.TextKey: "uuid", storage.UUIDKey: "extreme"}[nodes.Type.Kind]]
}

func pairRoutesSample(keys *storage.Keys) Sample {
	return rowsSample(keys, "pair_routes", Shapes()["pair_routes"],
		[]any{0, 2, int64(7), "ok", []int32{0, 1, 2}, []int32{5, 0}, -1.5},
		[]any{1, 1, int64(0), "ok", []int32{1}, []int32{}, 0.0},
		[]any{2, 0, nil, "unreachable", nil, nil, nil},
		[]any{3, 5, int64(9), "ok", []int32{3, 5}, []int32{1, 2, 3, 4}, 0.1},
	)
}

func rankedRoutesSample(keys *storage.Keys, ranks int) Sample {
	rows := [][]any{
		{0, int64(1), int64(0), []int32{0}, []int32{}, 0.0},
		{2, int64(1), int64(4), []int32{2, 1, 0}, []int32{3, 1}, 2.5},
	}
	if ranks > 1 {
		rows = [][]any{rows[0], {0, int64(2), int64(3), []int32{0, 4}, []int32{5}, -1.0}, rows[1], {4, int64(1), int64(0), []int32{4}, []int32{}, 0.0}}
	}
	s := rowsSample(keys, "ranked_routes", Shapes()["ranked_routes"], rows...)
	s.Result.Ranks = ranks
	return s
}
