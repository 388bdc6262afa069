package capacity

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// Batches with fewer steps than this are joined, so that emit is not called for
	// each root with few steps.
	smallestBatch = 4096
	// A batch of more steps than this is cut. So many nodes of paths count as one step.
	largestBatch, nodesPerRow = 1 << 15, 8
	// rowBytes is the size of a step in [Steps], without its path.
	rowBytes = 24
)

// filler adds the steps of the roots from first up to end to a batch.
type filler[W graph.Length] func(first, end int, batch *Steps[W]) error

// stream cuts the roots into tasks of the given size, fills a batch for each task in
// parallel, and emits the batches in order. It calls newFill once for each worker.
func (j *job[W]) stream(ctx context.Context, size int, newFill func() filler[W], emit func(*Steps[W]) error) error {
	var gathered Steps[W]
	gatheredSize := 0
	flush := func() error {
		if len(gathered.Distances) == 0 {
			return nil
		}
		gatheredSize = 0
		defer j.resize(&gathered, 0)
		return emit(&gathered)
	}
	err := parallel.Ordered(ctx, j.opts.Workers(), (len(j.roots)+size-1)/size, func() func(int) (*Steps[W], error) {
		fill, batch := newFill(), new(Steps[W])
		return func(task int) (*Steps[W], error) {
			j.resize(batch, 0)
			return batch, fill(task*size, min((task+1)*size, len(j.roots)), batch)
		}
	}, func(batch *Steps[W]) error {
		size := batch.size(0, len(batch.Distances))
		if size >= smallestBatch {
			if err := flush(); err != nil {
				return err
			}
			return batch.emitInParts(emit)
		}
		if gathered.add(batch); gatheredSize+size < smallestBatch {
			gatheredSize += size
			return nil
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}

// rootsPerTask returns how many roots go into one task. It is more than one if the
// searches are certain to be short, so that workers seldom wait for their turn to
// emit.
func (j *job[W]) rootsPerTask() int {
	const mostSteps, leastTasks = 1 << 19, 64
	return max(min(mostSteps/max(j.network.Nodes()*j.network.levels(), 1), len(j.roots)/leastTasks), 1)
}

// size counts a range of steps, and their paths.
func (s *Steps[W]) size(first, end int) int {
	size := end - first
	for _, path := range part(s.Paths, first, end) {
		size += len(path) / nodesPerRow
	}
	return size
}

// emitInParts cuts between pairs, so that a store need not encode all the steps of a root at once.
func (s *Steps[W]) emitInParts(emit func(*Steps[W]) error) error {
	for first, end, rows := 0, 0, len(s.Distances); first < rows; first = end {
		for size := 0; end < rows && size < largestBatch; {
			next := end + 1
			if len(s.Paths) == 0 {
				next = min(end+largestBatch, rows)
			}
			size, end = size+s.size(end, next), next
		}
		for end < rows && s.Sources[end] == s.Sources[end-1] && s.Targets[end] == s.Targets[end-1] {
			end++
		}
		if err := emit(&Steps[W]{
			s.Sources[first:end], s.Targets[first:end], part(s.Capacities, first, end), part(s.Legs, first, end), s.Distances[first:end], part(s.Paths, first, end),
		}); err != nil {
			return err
		}
	}
	return nil
}

// part leaves a column that is not in use nil.
func part[T any](column []T, first, end int) []T {
	if len(column) == 0 {
		return nil
	}
	return column[first:end]
}

func (s *Steps[W]) add(other *Steps[W]) {
	s.Sources = append(s.Sources, other.Sources...)
	s.Targets = append(s.Targets, other.Targets...)
	s.Capacities = append(s.Capacities, other.Capacities...)
	s.Legs = append(s.Legs, other.Legs...)
	s.Distances = append(s.Distances, other.Distances...)
	s.Paths = append(s.Paths, other.Paths...)
}

// resize sets the number of steps in batch, and keeps those that it has.
func (j *job[W]) resize(batch *Steps[W], rows int) {
	clear(batch.Paths[min(rows, len(batch.Paths)):]) // so that the collector frees them
	batch.Sources, batch.Targets = resized(batch.Sources, rows), resized(batch.Targets, rows)
	batch.Distances = resized(batch.Distances, rows)
	if j.network.legs != nil {
		batch.Legs = resized(batch.Legs, rows)
	} else {
		batch.Capacities = resized(batch.Capacities, rows)
	}
	if j.opts.Paths {
		batch.Paths = resized(batch.Paths, rows)
	}
}

func resized[T any](values []T, size int) []T {
	return slices.Grow(values, max(size-len(values), 0))[:size]
}

// put stores a step from a root to an end.
func (j *job[W]) put(batch *Steps[W], row int, root, end, level int32, distance W) {
	if j.backward {
		root, end = end, root
	}
	batch.Sources[row], batch.Targets[row], batch.Distances[row] = root, end, distance
	if j.network.legs != nil {
		batch.Legs[row] = j.network.legs[level]
	} else {
		batch.Capacities[row] = j.network.capacities[level]
	}
}

// putPath stores a path that is listed from its end back to its root.
func (j *job[W]) putPath(batch *Steps[W], row int, path []int32) {
	if !j.backward {
		slices.Reverse(path)
	}
	batch.Paths[row] = path
}

// needsStep reports whether a path of the given length needs a step of its own. kept
// is the length of the last step that was kept for a wider path, and that step can
// stand in if it is within the tolerance. Keeping only the steps that are needed gives
// the fewest that stay within the tolerance.
func needsStep[W graph.Length](t algo.Tolerance, kept, length W) bool {
	return kept == graph.Infinity[W]() || float64(kept-length) > (t.Stretch-1)*float64(length)
}
