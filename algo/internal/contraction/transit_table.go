package contraction

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// TransitTable holds the distances among the most important nodes. Climbs spend most
// of their time up there, and with the table they stop at its edge.
type TransitTable[W graph.Length] struct {
	size  int
	cells []W
	// up and down are by rank, and nil before [Hierarchy.FindAccessNodes].
	up, down []access[W]
}

// NewTransitTable tabulates the given number of nodes, which must cover the core.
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

func (s *TransitTable[W]) row(rank int32) []W { return s.cells[int(rank)*s.size:][:s.size] }
