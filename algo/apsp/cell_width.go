package apsp

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

// cellWidth returns the bytes in the narrowest cell that holds every integer up to
// longest, and has one more value to mean no distance.
func cellWidth[W graph.Length](longest W) int {
	switch {
	case longest < math.MaxUint8:
		return 1
	case longest < math.MaxUint16:
		return 2
	case longest < math.MaxUint32:
		return 4
	}
	return 8
}

// exactWidth returns the width of the cells in which to add up p's weights.
func (p *problem[W]) exactWidth() int {
	if graph.IsReal[W]() && p.graph.Weighted() {
		return 8
	}
	return cellWidth(p.horizon())
}

// inExactCells takes the same prepare function for each type of cell. It returns
// one that uses the type which exactWidth picks for the problem.
func inExactCells[W graph.Length](bytes, words, doubleWords, whole func(context.Context, *problem[W]) (*solver, error)) func(context.Context, *problem[W]) (*solver, error) {
	return func(ctx context.Context, p *problem[W]) (*solver, error) {
		switch p.exactWidth() {
		case 1:
			return bytes(ctx, p)
		case 2:
			return words(ctx, p)
		case 4:
			return doubleWords(ctx, p)
		}
		return whole(ctx, p)
	}
}
