package kind

import (
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

const (
	// largestSum leaves an int64 room for the rounding of each value.
	largestSum = 1 << 62
	// A value may be rounded by this share of itself, or by this amount if that is more.
	mostSumShare, mostSumChange = 1e-6, 1e-9
)

// scaledSum is a column to add up, multiplied by a power of ten and held as integers. A sum
// is then exact, so it does not depend on the order in which a method adds.
type scaledSum struct {
	column storage.Column
	values []int64
	scale  Scale
}

// scaleSum keeps every decimal of a column, or as many as its largest possible sum has room for.
func scaleSum[W graph.Length](sum load.Sum, edges graph.Edges[W]) (scaledSum, error) {
	s := scaledSum{column: storage.Column{Name: sum.Name, Type: storage.IntColumn, Role: storage.DetailRole}, values: sum.Ints}
	bound := max(boundSum(sum.Ints, edges), boundSum(sum.Reals, edges))
	if bound > largestSum {
		return s, fault.Input("%s may reach %.3g along a path, and the limit is %.3g; give that column of --sum a larger unit", sum.Name, bound, float64(largestSum))
	}
	if sum.Reals == nil {
		return s, nil
	}
	factor := 1.0
	for _, value := range sum.Reals {
		for math.RoundToEven(value*factor)/factor != value && s.scale < mostDecimals && 10*factor*bound <= largestSum {
			s.scale, factor = s.scale+1, 10*factor
		}
	}
	s.column.Type, s.values = storage.RealColumn, make([]int64, len(sum.Reals))
	for i, value := range sum.Reals {
		whole := math.RoundToEven(value * factor)
		if change := math.Abs(whole/factor - value); change > max(mostSumShare*math.Abs(value), mostSumChange) {
			return s, fault.Input("%s may reach %.3g along a path, which leaves no room for the digits of %v; "+
				"round that column of --sum to %d decimal places, or correct its largest values", sum.Name, bound, value, s.scale)
		}
		s.values[i] = int64(whole)
	}
	return s, nil
}

// boundSum returns a size that the sum of no simple path or cycle exceeds, since each of its
// edges leaves another node.
func boundSum[T, W graph.Length](values []T, edges graph.Edges[W]) (bound float64) {
	if values == nil {
		return 0
	}
	largest := make([]float64, edges.Nodes)
	for edge, value := range values {
		tail, head, size := edges.Tails[edge], edges.Heads[edge], math.Abs(float64(value))
		if largest[tail] = max(largest[tail], size); !edges.Directed {
			largest[head] = max(largest[head], size)
		}
	}
	for _, size := range largest {
		bound += size
	}
	return bound
}

// vector returns totals in the column's own unit.
func (s scaledSum) vector(totals []int64, nulls []bool) storage.Vector {
	if s.column.Type == storage.IntColumn {
		return storage.Vector{Ints: totals, Nulls: nulls}
	}
	reals, factor := make([]float64, len(totals)), s.scale.factor()
	for row, total := range totals {
		reals[row] = float64(total) / factor
	}
	return storage.Vector{Reals: reals, Nulls: nulls}
}
