package reach

// Method search: a plain search from each node of the shorter list, which stops at the
// maximum distance. Its cost follows the size of what it reaches, so it suits catchments.

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/prepared"
)

func searchMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info:  algo.Info{Name: "search", Accepts: algo.AnyGraph, Promise: "exact", Source: "Dijkstra 1959, from the shorter list", Splits: true},
		solve: solveBySearch[W],
		cost:  func(_ context.Context, t *task[W]) (algo.Cost, error) { return searchCost(t), nil },
	}
}

// arrival is the distance between a root and a node of the other list, by their positions.
type arrival[W graph.Length] struct {
	root, other int32
	distance    W
}

// arrivalsPerTask is about how many distances a worker collects before it hands them in.
const arrivalsPerTask = 1 << 14

func solveBySearch[W graph.Length](ctx context.Context, t *task[W]) error {
	roots, others, backward := t.sides(t.fromTargets)
	if len(roots) == 0 || len(others) == 0 {
		return nil
	}
	g, positions := t.searched(backward), nodelist.Positions(t.g.Nodes(), others)
	size := int(max(1, min(64, arrivalsPerTask/(t.probe(t.fromTargets).nodes+1))))
	run := func(s *search.Ball[W], task int, arrive func(arrival[W])) {
		end := min((task+1)*size, len(roots))
		for root := task * size; root < end; root++ {
			touched, distance := s.Fill(roots[root])
			for _, node := range touched {
				if other := positions[node]; other >= 0 && distance[node] <= t.limit {
					arrive(arrival[W]{int32(root), other, distance[node]})
				}
			}
		}
		t.opts.Report(float64(end-task*size) / float64(len(roots)))
	}
	tasks := (len(roots) + size - 1) / size
	if !t.fromTargets {
		return parallel.Each(ctx, t.opts.Workers(), tasks, func() func(int) error {
			s := search.NewBall(g, t.limit)
			return func(task int) error {
				run(s, task, func(a arrival[W]) { t.add(a.root, a.other, a.distance) })
				return nil
			}
		})
	}
	// Many searches add to one source's sums. They do so in order, so that the rounding
	// does not depend on the threads.
	return parallel.Ahead(ctx, t.opts.Workers(), 1, tasks, func() func(int) ([]arrival[W], error) {
		s := search.NewBall(g, t.limit)
		var arrivals []arrival[W]
		return func(task int) ([]arrival[W], error) {
			arrivals = arrivals[:0]
			run(s, task, func(a arrival[W]) { arrivals = append(arrivals, a) })
			return arrivals, nil
		}
	}, func(arrivals []arrival[W]) error {
		for _, a := range arrivals {
			t.add(a.other, a.root, a.distance)
		}
		return nil
	})
}

// probed describes a mean search.
type probed struct {
	seconds, nodes, arcs float64
	// depth is the longest distance that any probe met.
	depth float64
}

// probe runs a few of the searches, until they have followed twice as many arcs as the
// graph has.
func (t *task[W]) probe(fromTargets bool) probed {
	type key struct {
		g            *graph.Graph[W]
		limit        W
		first, roots int32
	}
	const probes = 32
	roots, _, backward := t.sides(fromTargets)
	g := t.searched(backward)
	mean, _ := prepared.Get(t.opts.Prepared, key{g, t.limit, roots[0], int32(len(roots))}, func() (sum probed, _ error) {
		s, count := search.New(g), 0.0
		spread := nodelist.Spread(roots, probes)
		// The order takes the middle first, since the probes may end early.
		for _, root := range slices.Concat(spread[len(spread)/2:], spread[:len(spread)/2]) {
			if before := s.Scanned; before <= 2*g.Arcs() {
				s.Run(root, t.limit)
				sum.seconds, sum.nodes, count = sum.seconds+s.Seconds(s.Scanned-before), sum.nodes+float64(len(s.Touched)), count+1
				sum.depth = max(sum.depth, float64(min(s.Distance[s.Touched[len(s.Touched)-1]], t.limit)))
			}
		}
		return probed{sum.seconds / count * search.BallShare(g, t.limit), sum.nodes / count, float64(s.Scanned) / count, sum.depth}, nil
	})
	return mean
}

// secondsPerSum is the time of [task.add].
const secondsPerSum = 5e-9

// slowdown corrects the time of a search of so many nodes, whose counts are priced for small ones.
func (t *task[W]) slowdown(nodes float64) float64 {
	const wholeSearch = 1.6
	return 1 + (wholeSearch*search.CacheFactor(&t.g.Topology)-1)*nodes/float64(t.g.Nodes())
}

func searchCost[W graph.Length](t *task[W]) algo.Cost {
	const bytesPerNode = 32
	roots, others, _ := t.sides(t.fromTargets)
	mean, searches := t.probe(t.fromTargets), float64(len(roots))
	adding := searches * mean.nodes * float64(len(others)) / float64(t.g.Nodes()) * secondsPerSum
	memory := int64(bytesPerNode * t.g.Nodes() * t.opts.Workers())
	if t.fromTargets {
		memory *= 3 // each thread has a spare search, and lists of arrivals
	}
	return algo.Cost{Parallel: searches*mean.seconds*t.slowdown(mean.nodes) + adding, Memory: memory}
}
