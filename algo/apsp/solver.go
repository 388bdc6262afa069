package apsp

import (
	"context"
)

// solver is a method that is ready to give the rows of one component.
type solver struct {
	// batch is the most sources that a filler takes at once.
	batch int
	// twins, if set, marks the sources that share the search of the source before
	// them. They do not count towards batch.
	twins     twins
	footprint footprint
	newFiller func() filler
}

// batchBounds splits the sources from first up to end into batches. Batch i runs
// from the i-th bound up to the next.
func (s *solver) batchBounds(first, end int32) []int32 {
	return everyNth(s.twins.representatives(first, end), s.batch, end)
}

// everyNth returns every n-th of the rising nodes, and then end. These are the
// bounds of ranges that hold n of the nodes each.
func everyNth(nodes []int32, n int, end int32) []int32 {
	bounds := make([]int32, 0, len(nodes)/n+2)
	for i := 0; i < len(nodes); i += n {
		bounds = append(bounds, nodes[i])
	}
	return append(bounds, end)
}

// filler computes the rows of the sources from first up to end. It either writes
// them into cells that it gets from [takeCells], or sets out.deferred to write them
// later. Only one goroutine at a time may use it.
type filler func(ctx context.Context, first, end int32, out *rowBuffer) error

// rowsPerBatch returns the batch size for a solver that gains nothing from large
// batches. The rows then stay in the second-level cache until they have been
// tallied.
func rowsPerBatch(nodes, width int) int {
	const mostBytes, least = 1 << 19, 4
	return min(nodes, max(least, mostBytes/(nodes*width)))
}
