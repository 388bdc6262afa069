package minplus

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

// FinestResolution is the largest resolution at which the sum of two scaled
// distances fits in a byte.
const FinestResolution = 127

// Scaled is the approximate product of Zwick, "All Pairs Shortest Paths Using
// Bridging Sets and Rectangular Matrix Multiplication". Scale r counts distances in
// units of 2^r, rounding up, and drops those of more than R units, where R is the
// resolution.
//
// A route is exact if both its halves are within R. Otherwise, let h be its longer
// half. The first scale that holds h has 2^r < 2h/R, so the route errs by less than
// 4h/R.
type Scaled[T hops.Count] struct{ scales []*hops.Table[uint8] }

// NewScaled prepares as many scales as the table's longest distance needs.
func NewScaled[T hops.Count](ctx context.Context, table *hops.Table[T], resolution int) (*Scaled[T], error) {
	p := &Scaled[T]{}
	for r, complete := 0, false; !complete && ctx.Err() == nil; r++ {
		scale := &hops.Table[uint8]{Sources: table.Sources, Nodes: table.Nodes, Cells: make([]uint8, len(table.Cells))}
		complete = true
		for i, cell := range table.Cells {
			units := (uint64(cell) + 1<<r - 1) >> r
			if missing := cell == kernel.None[T](); missing || units > uint64(resolution) {
				units, complete = math.MaxUint8, complete && missing
			}
			scale.Cells[i] = uint8(units)
		}
		p.scales = append(p.scales, scale)
	}
	return p, context.Cause(ctx)
}

// NewRouter returns a router that takes the best of all scales.
func (p *Scaled[T]) NewRouter() Router[T] {
	sums := make([]uint8, p.scales[0].Nodes)
	return func(row []T, source int32) {
		for r, scale := range p.scales {
			if bytes, narrow := any(row).([]uint8); narrow && r == 0 {
				scale.Route(bytes, source)
				continue
			}
			kernel.Fill(sums, math.MaxUint8)
			scale.Route(sums, source)
			for node, sum := range sums {
				if sum != math.MaxUint8 {
					row[node] = T(min(uint64(row[node]), uint64(sum)<<r))
				}
			}
		}
	}
}
