package reference

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Nearest returns the count nearest targets of a source within a limit, given its
// distances. Ties go to the source itself, and then to the lower number.
func Nearest[W graph.Length](distances []W, source int32, targets []int32, count int, limit W) []int32 {
	reached := slices.DeleteFunc(slices.Clone(targets), func(target int32) bool {
		return distances[target] > limit || distances[target] >= graph.Infinity[W]()
	})
	order := func(target int32) int32 {
		if target == source {
			return -1
		}
		return target
	}
	slices.SortFunc(reached, func(a, b int32) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(order(a), order(b)))
	})
	return reached[:min(count, len(reached))]
}

// Sums describes the targets that a source reaches.
type Sums[W graph.Length] struct {
	Reached         int64
	Total, Farthest W
	Harmonic        float64
	// Mass adds up the masses of those targets.
	Mass float64
}

// Add counts so many targets at one distance, which have the mass together.
func (s *Sums[W]) Add(distance W, count int64, mass float64) {
	s.Reached, s.Total, s.Farthest, s.Mass = s.Reached+count, s.Total+W(count)*distance, max(s.Farthest, distance), s.Mass+mass
	if distance > 0 {
		s.Harmonic += float64(count) / float64(distance)
	}
}

// Reach sums a source's distances to the targets within a limit, other than the one to
// skip. Each target has the mass 1 if masses is nil.
func Reach[W graph.Length](distances []W, targets []int32, masses []float64, skip int32, limit W) (sums Sums[W]) {
	for i, target := range targets {
		distance := distances[target]
		if target == skip || distance > limit || distance >= graph.Infinity[W]() {
			continue
		}
		if masses == nil {
			sums.Add(distance, 1, 1)
		} else {
			sums.Add(distance, 1, masses[i])
		}
	}
	return sums
}
