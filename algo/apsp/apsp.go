// Package apsp computes the distances between all pairs of nodes.
//
// [Distances] does it in one call. It picks a method for the error that you accept,
// and returns a matrix in the graph's own node numbers.
//
// For a result that does not fit in memory, or to set options, pass the graph
// through [Arrange], which renumbers its nodes, and take a method from
// [MethodNamed] or [Methods]. The result then comes in pieces:
//
//   - [Method.Rows] lists the connected pairs, or those within a maximum distance.
//   - [Method.Matrix] gives rows of packed cells, which is much faster for all pairs.
//   - [Method.Estimate] and [CountPairs] tell beforehand what a run will take and give.
//
// [ArrangeListed] keeps the result to some of the nodes, while paths cross all.
//
// The methods after the exact ones trade accuracy for time, within the
// [algo.Options.Tolerance] that they are given.
package apsp

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/selection"
)

// Method is one way to compute all distances. Get it from [MethodNamed] or
// [Methods].
type Method[W graph.Length] struct {
	algo.Info

	// prepare does the preprocessing that all sources of a component share, and
	// returns a solver that computes their rows.
	prepare func(context.Context, *problem[W]) (*solver, error)
	// forecast predicts the cost of prepare and of all the rows of a component.
	forecast func(context.Context, *problem[W]) (forecast, error)
	// searches is set if the method runs a plain search from each source. Such a
	// method need not visit the pairs beyond a maximum distance.
	searches bool
}

// Methods returns the catalogue, exact methods first.
func Methods[W graph.Length]() []Method[W] {
	byLabels := labelMethods[W]()
	methods := []Method[W]{
		bfsMethod[W](), dijkstraMethod[W](), hierarchyMethod[W](), byLabels[0],
		dhzSparseMethod[W](), dhzDenseMethod[W](), acimMethod[W](),
	}
	for _, m := range []Method[W]{
		eulerMethod[W](), clustersMethod[W](), clustersJointMethod[W](),
		nearAdditiveMethod[W](), twoApproxMethod[W](), shortPathsMethod[W](), longPathsMethod[W](),
	} {
		m.Reference = true
		methods = append(methods, m)
	}
	methods = append(methods, bunchesMethod[W](), pivotsMethod[W]())
	methods = append(methods, byLabels[1:]...)
	for i := range methods {
		methods[i].Splits = true // a solver can give any range of rows
	}
	return methods
}

// MethodNamed returns the one of [Methods] that has the given name, such as "bfs".
// If there is none, the error lists the names.
func MethodNamed[W graph.Length](name string) (Method[W], error) { return catalogue[W]().Named(name) }

func catalogue[W graph.Length]() selection.Catalogue[Method[W]] {
	return selection.Catalogue[Method[W]]{Methods: Methods[W](), Info: func(m Method[W]) algo.Info { return m.Info }}
}

// Block holds the distances from consecutive sources to every node of their
// component.
type Block struct {
	// The sources and the targets are ranges of nodes, given by their starts and sizes.
	FirstSource, FirstTarget int32
	Sources, Targets         int
	// Width is the size of a cell: 1, 2, 4 or 8 bytes, the least that holds
	// every distance of this block. Real distances always take 8.
	Width int
	// Cells holds a row for each source, of little-endian unsigned integers or
	// of float64 bits. A cell of all one bits means no distance. A source's own
	// cell is 0.
	Cells []byte
}

// Rows lists pairs of distinct nodes with their distances.
type Rows[W graph.Length] struct {
	Sources, Targets []int32
	Distances        []W
}

// Matrix passes every source's distances to emit, in source order and one block
// at a time. A block is valid only during the call. The tally covers the pairs
// of distinct nodes that have a distance.
func (m Method[W]) Matrix(ctx context.Context, a *Arranged[W], opts algo.Options, emit func(*Block) error) (algo.Tally[W], error) {
	whole, err := m.newProblem(a, opts)
	if err != nil {
		return algo.Tally[W]{}, err
	}
	return m.solve(ctx, whole, func(block *Block) error {
		makeLittleEndian(block)
		return emit(block)
	})
}

// Rows passes the pairs that have a distance to emit, by source and then by
// target. A batch is valid only during the call. Under a short maximum distance,
// bfs and dijkstra take time in proportion to the result.
func (m Method[W]) Rows(ctx context.Context, a *Arranged[W], opts algo.Options, emit func(*Rows[W]) error) (algo.Tally[W], error) {
	whole, err := m.newProblem(a, opts)
	if err != nil {
		return algo.Tally[W]{}, err
	}
	if m.searches && whole.bounded() {
		plan, err := m.plan(ctx, whole)
		if err != nil {
			return algo.Tally[W]{}, err
		}
		if plan.balls != nil {
			prepared.Clear(opts.Prepared)
			return listBalls(ctx, whole, *plan.balls, emit)
		}
	}
	lister := rowLister[W]{emit: emit}
	tally, err := m.solve(ctx, whole, func(block *Block) error { return lister.add(ctx, block) })
	if err == nil {
		err = lister.flush()
	}
	return tally, err
}
