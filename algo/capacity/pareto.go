package capacity

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// pareto runs an [incrementalDijkstra] from each root, or a [bellmanFord] from many at
// once. It finds the exact steps, which are the Pareto front of length and bottleneck.
// Within a tolerance, it leaves out each step that a wider one can stand in for.
func pareto[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name:    "pareto",
			Accepts: algo.AnyGraph,
			Promise: "exact, or (1+ε, 0) with fewer steps",
			Source:  "Label-setting search from each source, widest paths first",
			Splits:  true,
			Fit: func(shape algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				return algo.Tolerance{Stretch: safeStretch(shape, want.Stretch)}, true
			},
		},
		estimate: estimatePareto[W],
		run:      runPareto[W],
	}
}

// safeStretch lowers a stretch until stretched paths cannot overflow.
func safeStretch(shape algo.Shape, stretch float64) float64 {
	if !shape.Real {
		stretch = min(stretch, float64(graph.Infinity[int64]())/2/max(shape.PathBound, 1))
	}
	return max(stretch, 1)
}

func runPareto[W graph.Length](ctx context.Context, j *job[W], emit func(*Steps[W]) error) error {
	if j.suitsBellmanFord() {
		return j.stream(ctx, laneCount, func() filler[W] { return byBellmanFord(ctx, j) }, emit)
	}
	return j.stream(ctx, j.rootsPerTask(), func() filler[W] { return byDijkstra(ctx, j) }, emit)
}

func byDijkstra[W graph.Length](ctx context.Context, j *job[W]) filler[W] {
	s := newIncrementalDijkstra(j, j.promise)
	return func(first, end int, batch *Steps[W]) error {
		for root := first; root < end; root++ {
			if _, err := s.run(ctx, j.roots[root], j.endsOf(root), math.MaxInt64); err != nil {
				return err
			}
			if err := s.collect(ctx, batch); err != nil {
				return err
			}
			j.opts.Report(1 / float64(len(j.roots)))
		}
		return nil
	}
}

// byBellmanFord returns a filler that uses the Bellman-Ford search. Once that has
// given up, the filler switches to Dijkstra's search, which finds the same steps.
func byBellmanFord[W graph.Length](ctx context.Context, j *job[W]) filler[W] {
	c := newMultiSourceSearch(j)
	var dijkstra filler[W]
	return func(first, end int, batch *Steps[W]) error {
		if dijkstra == nil {
			finished, err := c.run(ctx, j.roots[first:end])
			if err != nil {
				return err
			}
			if finished {
				c.collect(batch)
				j.opts.Report(float64(end-first) / float64(len(j.roots)))
				return nil
			}
			c, dijkstra = nil, byDijkstra(ctx, j)
		}
		return dijkstra(first, end, batch)
	}
}
