package capacity

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// pareto runs a [sweep] from each root, or a [convoy] from many. It finds the exact
// steps and, within a tolerance, leaves out those that a wider step can stand for.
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
	if j.suitsConvoys() {
		return j.stream(ctx, convoySize, func() filler[W] { return byConvoys(ctx, j) }, emit)
	}
	return j.stream(ctx, j.rootsPerTask(), func() filler[W] { return bySweeps(ctx, j) }, emit)
}

func bySweeps[W graph.Length](ctx context.Context, j *job[W]) filler[W] {
	s := newSweep(j, j.promise)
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

// byConvoys turns to sweeps, which find the same steps, once a convoy has given up.
func byConvoys[W graph.Length](ctx context.Context, j *job[W]) filler[W] {
	c := newConvoyer(j)
	var sweeps filler[W]
	return func(first, end int, batch *Steps[W]) error {
		if sweeps == nil {
			finished, err := c.run(ctx, j.roots[first:end])
			if err != nil {
				return err
			}
			if finished {
				c.collect(batch)
				j.opts.Report(float64(end-first) / float64(len(j.roots)))
				return nil
			}
			c, sweeps = nil, bySweeps(ctx, j)
		}
		return sweeps(first, end, batch)
	}
}

// collect adds the kept steps of the last run, by end, and within an end from
// the latest found, which is the shortest, to the first.
func (s *sweep[W]) collect(ctx context.Context, batch *Steps[W]) error {
	s.sortReached()
	rows := int32(len(batch.Distances))
	for _, node := range s.reached {
		rows += s.nodes[node].steps
		s.nodes[node].steps = rows
	}
	s.resize(batch, int(rows))
	for i, step := range s.log {
		if !step.kept {
			continue
		}
		s.nodes[step.node].steps--
		row := int(s.nodes[step.node].steps)
		s.put(batch, row, s.root, step.node, step.level, step.distance)
		if !s.opts.Paths {
			continue
		}
		path := s.pathBack(int32(i))
		s.putPath(batch, row, path)
		s.pathBytes += pathHeaderBytes + 4*int64(len(path))
		if err := s.checkLimits(ctx); err != nil {
			return err
		}
	}
	return nil
}

// sortReached sorts by scanning all nodes where that is the quicker way.
func (s *sweep[W]) sortReached() {
	if len(s.reached) < len(s.nodes)/16 {
		slices.Sort(s.reached)
		return
	}
	s.reached = s.reached[:0]
	for node, distance := range s.distances {
		if distance != graph.Infinity[W]() {
			s.reached = append(s.reached, int32(node))
		}
	}
}

// pathBack lists the nodes from a logged step back to the root.
func (s *sweep[W]) pathBack(last int32) []int32 {
	s.path = s.path[:0]
	for at := last; at != none; at = s.log[at].previous {
		s.path = append(s.path, s.log[at].node)
	}
	return slices.Clone(s.path)
}
