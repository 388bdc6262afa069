package contraction

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// TransitTable is the distance table of the transit nodes, which are the most
// important nodes of a hierarchy. Upward searches spend most of their time among those
// nodes. With the table, they can stop at the first ones that they reach.
type TransitTable[W graph.Length] struct {
	size  int
	cells []W
	// up and down hold, by rank, the access nodes for paths from a node and to it.
	// They are nil before [Hierarchy.FindAccessNodes].
	up, down []access[W]
}

// NewTransitTable computes the table for the given number of transit nodes, which must
// be at least the size of the core.
func (h *Hierarchy[W]) NewTransitTable(ctx context.Context, size, workers int) (*TransitTable[W], error) {
	table := &TransitTable[W]{size: size, cells: make([]W, size*size)}
	return table, parallel.Ranges(ctx, workers, size, Lanes, func() func(int, int) error {
		s := h.newSweeper(size)
		return func(first, end int) error {
			s.Sweep(h.nodeAt[first:end], false)
			for lane := range end - first {
				row := table.row(int32(first + lane))
				for rank := range row {
					row[rank] = s.cells[rank][lane]
				}
			}
			return nil
		}
	})
}

func (t *TransitTable[W]) row(rank int32) []W { return t.cells[int(rank)*t.size:][:t.size] }
