package capacity

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const walkBytes = 32

// walk is what Duan and Ren call a df-pair: a length and a bottleneck. Their witness
// (§3.4) is a node in the middle, and Algorithm 4 looks the halves up again. That can
// loop for ever among edges of length zero, so a walk points to its two halves
// instead.
type walk[W graph.Length] struct {
	end, level int32
	// length is the true length. Rounding only decides which walks are joined.
	length W
	// first and second are nil for a single edge.
	first, second *walk[W]
}

// matrix is the paper's df-matrix. Each row holds the undominated walks from
// one node, by end and then by rising level.
type matrix[W graph.Length] [][]walk[W]

func edgeMatrix[W graph.Length](arcs *adjacency[W], reach W) matrix[W] {
	m := make(matrix[W], len(arcs.offsets)-1)
	for node := range m {
		for _, a := range arcs.of(int32(node)) {
			if a.length <= reach {
				m[node] = append(m[node], walk[W]{end: a.head, level: a.level, length: a.length})
			}
		}
		slices.SortFunc(m[node], compareWalks)
	}
	return m
}

func compareWalks[W graph.Length](a, b walk[W]) int {
	switch {
	case a.end != b.end:
		return int(a.end - b.end)
	case a.level != b.level:
		return int(a.level - b.level)
	}
	return cmp.Compare(a.length, b.length)
}

func (m matrix[W]) walks() (count int64) {
	for _, row := range m {
		count += int64(len(row))
	}
	return count
}

func (m matrix[W]) cell(from, to int32) []walk[W] {
	byEnd := func(w walk[W], end int32) int { return int(w.end - end) }
	first, _ := slices.BinarySearchFunc(m[from], to, byEnd)
	end, _ := slices.BinarySearchFunc(m[from], to+1, byEnd)
	return m[from][first:end]
}

func (m matrix[W]) equals(other matrix[W]) bool {
	return slices.EqualFunc(m, other, func(a, b []walk[W]) bool {
		return slices.EqualFunc(a, b, func(a, b walk[W]) bool { return compareWalks(a, b) == 0 })
	})
}

// units returns the scales that a squaring needs, each as the binary exponent of its
// unit. Two walks are joined within a factor of 1 + 4/R at the smallest scale that
// holds the longer one. So a scale is needed only if it is the smallest that holds
// some walk. Units below 1 serve fractional lengths.
func (m matrix[W]) units(precision int) []int {
	finest := 0
	if graph.IsReal[W]() {
		finest = math.MinInt
	}
	units := map[int]bool{}
	for _, row := range m {
		for _, w := range row {
			_, exponent := math.Frexp(float64(w.length))
			units[max(exponent-precision, finest)] = true
		}
	}
	return slices.Sorted(maps.Keys(units))
}

// inUnits rounds length up to a whole number of units. It returns false if that number
// exceeds 2^precision.
func inUnits[W graph.Length](length W, unit, precision int) (uint32, bool) {
	if length == 0 {
		return 0, true
	}
	if graph.IsReal[W]() {
		units := max(math.Ceil(math.Ldexp(float64(length), -unit)), 1)
		return uint32(units), units <= float64(int(1)<<precision)
	}
	units := (int64(length)-1)>>unit + 1
	return uint32(units), units <= 1<<precision
}

// scale is the paper's SCALE, followed by its removal of dominated pairs.
func (m matrix[W]) scale(unit, precision int) *scaled {
	var items []item
	for from, row := range m {
		begin := len(items)
		for i, w := range row {
			length, fits := inUnits(w.length, unit, precision)
			if last := len(items) - 1; fits && (last < begin || items[last].column != w.end || length < items[last].length) {
				items = append(items, item{int32(from), w.end, w.level, length, int32(i)})
			}
		}
	}
	return newScaled(len(m), items)
}

// merge returns m with new walks added, and dominated ones removed. Each witness in
// found names two walks of factor to join.
func (m matrix[W]) merge(ctx context.Context, factor matrix[W], found [][]witness, reach W, workers int) (matrix[W], error) {
	merged := make(matrix[W], len(m))
	return merged, parallel.Each(ctx, workers, len(m), func() func(int) error {
		var joined, kept []walk[W]
		return func(from int) error {
			joined = joined[:0]
			for _, w := range found[from] {
				first := &factor[from][w.first]
				second := &factor[first.end][w.second]
				if length := first.length + second.length; int(second.end) != from && length <= reach {
					joined = append(joined, walk[W]{second.end, max(first.level, second.level), length, first, second})
				}
			}
			slices.SortFunc(joined, compareWalks)
			kept = appendUndominated(kept[:0], m[from], joined)
			merged[from] = slices.Clone(kept)
			return nil
		}
	})
}

// appendUndominated merges two sorted rows. The older walk wins a tie.
func appendUndominated[W graph.Length](kept, older, newer []walk[W]) []walk[W] {
	for len(older)+len(newer) > 0 {
		var w walk[W]
		if len(newer) == 0 || len(older) > 0 && compareWalks(older[0], newer[0]) <= 0 {
			w, older = older[0], older[1:]
		} else {
			w, newer = newer[0], newer[1:]
		}
		if last := len(kept) - 1; last < 0 || kept[last].end != w.end || w.length < kept[last].length {
			kept = append(kept, w)
		}
	}
	return kept
}
