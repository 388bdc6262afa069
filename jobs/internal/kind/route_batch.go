package kind

import "github.com/graphdist/graphdist/internal/storage"

// RouteBatch collects the columns of [Routes] for a batch of rows. It is for one goroutine.
type RouteBatch struct {
	routes *Routes
	nulls  []bool
	// lists has each row's keys, and totals each row's sums, one after another.
	lists  [][]int32
	totals []int64
	edges  []int32
}

// NewBatch returns an empty batch.
func (r *Routes) NewBatch() *RouteBatch { return &RouteBatch{routes: r} }

// AddPath adds a row for a path, as [Routes.AppendEdges] takes it. A path of one node has no
// edges and sums of 0, and an empty one gives nulls.
func (b *RouteBatch) AddPath(path []int32) {
	if b.routes.HasColumns() {
		b.edges = b.routes.AppendEdges(b.edges[:0], path)
		b.add(b.edges, len(path) == 0)
	}
}

// AddEdges adds a row for the given edges, in their order.
func (b *RouteBatch) AddEdges(edges []int32) { b.add(edges, false) }

// AddCycle is [RouteBatch.AddEdges] for a cycle, where no edges give nulls.
func (b *RouteBatch) AddCycle(edges []int32) { b.add(edges, len(edges) == 0) }

// AddNull adds a row that has no path.
func (b *RouteBatch) AddNull() { b.add(nil, true) }

// addFound adds a row whose sums are known. It needs the path only to list its edges.
func (b *RouteBatch) addFound(path []int32, sums []int64) {
	b.nulls, b.totals = append(b.nulls, false), append(b.totals, sums...)
	if b.routes.keys != nil {
		b.edges = b.routes.AppendEdges(b.edges[:0], path)
		b.addKeys(b.edges)
	}
}

func (b *RouteBatch) addKeys(edges []int32) {
	keys := make([]int32, len(edges))
	for i, edge := range edges {
		keys[i] = b.routes.keyOf[edge]
	}
	b.lists = append(b.lists, keys)
}

func (b *RouteBatch) add(edges []int32, isNull bool) {
	if b.nulls = append(b.nulls, isNull); b.routes.keys != nil {
		b.addKeys(edges)
	}
	for _, sum := range b.routes.sums {
		var total int64
		for _, edge := range edges {
			total += sum.values[edge]
		}
		b.totals = append(b.totals, total)
	}
}

// Take returns a vector for each column that [Routes.Extend] adds, and empties the batch.
func (b *RouteBatch) Take() (vectors []storage.Vector) {
	if b.routes.keys != nil {
		vectors = append(vectors, storage.Vector{Paths: b.lists, Nulls: b.nulls})
	}
	for i, sum := range b.routes.sums {
		totals := make([]int64, len(b.nulls))
		for row := range totals {
			totals[row] = b.totals[row*len(b.routes.sums)+i]
		}
		vectors = append(vectors, sum.vector(totals, b.nulls))
	}
	b.nulls, b.lists, b.totals = nil, nil, b.totals[:0]
	return vectors
}
