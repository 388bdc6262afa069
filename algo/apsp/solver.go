package apsp

import (
	"context"
)

// solver is a method that is ready to give the rows of one component.
type solver struct {
	// batch is the most sources that a filler takes at once.
	batch int
	// twins, if set, marks the sources that do not count towards that.
	twins     twins
	footprint footprint
	newFiller func() filler
}

// batchBounds returns the bounds of the batches of the sources from first up to end.
func (s *solver) batchBounds(first, end int32) []int32 {
	return everyNth(s.twins.representatives(first, end), s.batch, end)
}

// everyNth returns the bounds of ranges that hold n of the nodes each, and finish at end.
func everyNth(nodes []int32, n int, end int32) []int32 {
	bounds := make([]int32, 0, len(nodes)/n+2)
	for i := 0; i < len(nodes); i += n {
		bounds = append(bounds, nodes[i])
	}
	return append(bounds, end)
}

// filler writes the rows of the sources from first up to end into the cells
// that it takes from out, or leaves them [postponed] there. One goroutine at a
// time uses it.
type filler func(ctx context.Context, first, end int32, out *rowBuffer) error

// rowsPerBatch suits a solver that gains nothing from larger batches: a sheet
// stays in the second-level cache until it has been tallied.
func rowsPerBatch(nodes, width int) int {
	const mostBytes, least = 1 << 19, 4
	return min(nodes, max(least, mostBytes/(nodes*width)))
}
