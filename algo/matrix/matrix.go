// Package matrix computes the distances from each node of one list to each node of another.
//
// Take a method from [MethodNamed] or [Methods]. Every method is exact, and searches from
// whichever list is cheaper. The result comes in pieces, in source order:
//
//   - [Method.Rows] lists the connected pairs, or those within a maximum distance.
//   - [Method.Matrix] gives rows of packed cells, which is faster if most pairs have a distance.
//   - [Method.Estimate] and [SizeOf] tell beforehand what a run will take and give.
package matrix

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/selection"
)

// Query has the two lists. Results number sources and targets by their positions here, and
// a shard is a range of those of the sources. A node of both lists is 0 from itself.
type Query struct {
	// Sources and Targets are distinct nodes in rising order. Nil means all nodes.
	Sources, Targets []int32
}

// Block holds the distances from consecutive sources to every target.
type Block struct {
	FirstSource int32
	Sources     int
	// Width is the size of a cell: 1, 2, 4 or 8 bytes. Real distances always take 8.
	Width int
	// Cells holds a row for each source, of little-endian unsigned integers or of float64
	// bits. A cell of all one bits means no distance.
	Cells []byte
}

// Rows lists pairs with their distances.
type Rows[W graph.Length] struct {
	Sources, Targets []int32
	Distances        []W
}

// Method is one way to compute the distances. Get it from [MethodNamed] or [Methods].
type Method[W graph.Length] struct {
	algo.Info
	// techniques are those that the method chooses from.
	techniques []technique[W]
	// study, if set, adds to a task what the forecasts of its techniques need.
	study func(context.Context, *task[W]) error
}

// Methods returns the catalogue.
func Methods[W graph.Length]() []Method[W] {
	return []Method[W]{bfsMethod[W](), dijkstraMethod[W](), hierarchyMethod[W]()}
}

// MethodNamed returns the one of [Methods] that has the given name. If there is none,
// the error lists the names.
func MethodNamed[W graph.Length](name string) (Method[W], error) {
	return selection.Catalogue[Method[W]]{Methods: Methods[W](), Info: func(m Method[W]) algo.Info { return m.Info }}.Named(name)
}

// Estimate predicts the cost of [Method.Rows] or [Method.Matrix].
func (m Method[W]) Estimate(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (algo.Cost, error) {
	p, err := m.plan(ctx, g, q, opts)
	if err != nil {
		return algo.Cost{}, err
	}
	return p.cost, context.Cause(ctx)
}

// Matrix passes every source's distances to emit, one block at a time. A block is valid
// only during the call, which may overwrite its cells. With no targets there are no blocks.
func (m Method[W]) Matrix(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options, emit func(*Block) error) (algo.Tally[W], error) {
	p, err := m.plan(ctx, g, q, opts)
	if err != nil {
		return algo.Tally[W]{}, err
	}
	return p.matrix(ctx, emit)
}

// Rows passes the pairs that have a distance to emit, by source and then by target. A
// batch is valid only during the call, which may overwrite its values.
func (m Method[W]) Rows(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options, emit func(*Rows[W]) error) (algo.Tally[W], error) {
	p, err := m.plan(ctx, g, q, opts)
	if err != nil {
		return algo.Tally[W]{}, err
	}
	return p.rows(ctx, emit)
}
