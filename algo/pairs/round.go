package pairs

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// round is a part of a query that is solved together, with the bounds found so far.
// Each pair has two different ends, and on an undirected graph the ends are connected.
type round[W graph.Length] struct {
	pairs        []Pair
	upper, lower []W
	// paths, if wanted, holds a walk of length upper for each pair.
	paths [][]int32
	// sums is nil unless the job has them. Only the paths that are wanted are then held.
	sums *roundSums[W]
	// ends is set if a shard has taken only some groups of a larger round. It counts
	// the ends of that whole round, so that the pairs are grouped as they are there.
	ends *endCounts
	// progress is called with each further share of this round that is done.
	progress func(share float64)
}

func (r *round[W]) clearBounds(withPaths bool) {
	count := len(r.pairs)
	r.upper, r.lower = slices.Grow(r.upper[:0], count)[:count], slices.Grow(r.lower[:0], count)[:count]
	for i := range r.upper {
		r.upper[i], r.lower[i] = graph.Infinity[W](), 0
	}
	if withPaths {
		r.paths = make([][]int32, count)
	}
}

// bySharedEnd groups the pairs by [endCounts.sharedEnd].
func (r *round[W]) bySharedEnd(g *graph.Topology) groups {
	ends := r.ends
	if ends == nil {
		ends = countEnds(g, r.pairs)
	}
	return groupBy(len(ends.uses), len(r.pairs), func(i int) int { return ends.sharedEnd(r.pairs[i]) })
}

// stage returns a view of the round for one step of a solver. The step's progress
// counts as the given share of the round's.
func (r *round[W]) stage(share float64) *round[W] {
	view := *r
	view.progress = func(done float64) { r.progress(done * share) }
	return &view
}

// isOpen reports whether more work could change a pair's answer.
func (r *round[W]) isOpen(i int, limit W) bool { return r.lower[i] < r.upper[i] && r.lower[i] <= limit }

// improveUpper records a walk for pair i if it is the shortest so far. It calls walk
// only if paths are wanted.
func (r *round[W]) improveUpper(i int, length W, walk func() []int32) {
	if length >= r.upper[i] {
		return
	}
	r.upper[i] = length
	if r.paths != nil {
		r.setPath(i, walk())
	}
}

// setPath stores a walk between a pair's ends, and reverses it if it starts at the
// target.
func (r *round[W]) setPath(i int, walk []int32) {
	if walk[0] != r.pairs[i].Source {
		slices.Reverse(walk)
	}
	if r.sums != nil {
		walk = r.sums.addUp(i, walk, r.upper[i])
	}
	r.paths[i] = walk
}

// improveLower records a lower bound for pair i if it is the highest so far.
func (r *round[W]) improveLower(i int, lower W) { r.lower[i] = max(r.lower[i], lower) }
