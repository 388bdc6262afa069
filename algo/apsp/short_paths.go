package apsp

// Method short-paths: (2, 0) on undirected hops, and +2 where d ≤ 3.
//
// Roditty, "New Algorithms for All Pairs Approximate Shortest Paths".
//
// The levels of dhz.go with an error of 4 serve the pairs with d ≥ 4. For the
// others, three thresholds s₁ > s₂ > s₃ make four classes of degree, and each node
// of the first three has a pivot. On a shortest path u, a, b, v:
//
// So u's row takes the rows of its own pivot and, in class 4, its neighbours'.
// The cases that rest on v or b come from a search of the edges at class 4 and
// of those to pivots, with shortcuts to the pivots. With sᵢ = n^(1−i/4), that is
// Õ(n^2.25) steps.

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/minplus"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// A short path has at most 3 edges. So a pivot's search must reach 4 hops, and an
// estimate within +2 is at most 5.
const shortReach, shortEstimate = 4, 5

func shortPathsMethod[W graph.Length]() Method[W] {
	return shortPathsWith(func(p *problem[W]) thresholds {
		s := math.Sqrt(math.Sqrt(float64(p.graph.Nodes())))
		return thresholds{top: int(s*s*s) + 2, perLevel: []int{int(s*s) + 2, int(s) + 1}}
	})
}

// shortPathsWith takes a rule that gives s₁ as top, and s₂ and s₃ as perLevel.
func shortPathsWith[W graph.Length](rule func(*problem[W]) thresholds) Method[W] {
	return Method[W]{
		Info:    stretchOf(2, "short-paths", "Roditty 2023"),
		prepare: inNarrowestCells(rule, shortPathsLevel[uint8, W], shortPathsLevel[uint16, W], shortPathsLevel[uint32, W]),
		forecast: func(ctx context.Context, p *problem[W]) (forecast, error) {
			short, err := forecastLevels(ctx, p, rule(p))
			if err != nil {
				return short, err
			}
			f, err := forecastLevels(ctx, p, plusFourThresholds(p))
			f.include(short)
			return f, err
		},
	}
}

func plusFourThresholds[W graph.Length](p *problem[W]) thresholds {
	plusFour := *p
	plusFour.promise = algo.Tolerance{Stretch: 1, Additive: 4}
	return productThresholds(&plusFour, product{})
}

func shortPathsLevel[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], degrees thresholds, horizon T) (level[T], footprint, error) {
	t := &p.graph.Topology
	last, memory, err := buildLevels(ctx, p, plusFourThresholds(p), horizon)
	if err != nil {
		return level[T]{}, memory, err
	}
	classes, pivots, err := hitting.Classes(ctx, t, append([]int{degrees.top}, degrees.perLevel...))
	if err != nil {
		return level[T]{}, memory, err
	}
	own := levelsFootprint(p, degrees, []int{len(classes[0].Nodes), len(classes[1].Nodes), len(classes[2].Nodes)}, W(horizon))
	memory = footprint{memory.shared + own.shared, memory.perWorker + own.perWorker}
	if err := p.checkMemory(memory); err != nil {
		return level[T]{}, memory, err
	}
	s := &shortPaths[T]{graph: t, thresholds: degrees, classes: classes, pivots: pivots}
	if err := s.searchFromPivots(ctx, p.workersWithin(memory)); err != nil {
		return level[T]{}, memory, err
	}
	lightest, err := hitting.LightGraph(t, degrees.perLevel[1], pivots)
	last.improvers = append(last.improvers,
		alsoSearch(hops.Task[T]{Graph: lightest, Seeds: s.rows, Horizon: shortEstimate}),
		rowByRow(t.Nodes(), func() minplus.Router[T] { return s.route }))
	return last, memory, err
}

// shortPaths holds what gives the estimates for the pairs with d ≤ 3.
type shortPaths[T hops.Count] struct {
	graph *graph.Topology
	thresholds
	classes []hitting.Class
	pivots  []int32
	// rows has a row for each pivot, class by class, and rowOf finds it.
	rows  *hops.Table[T]
	rowOf map[int32]int
}

func (s *shortPaths[T]) searchFromPivots(ctx context.Context, workers int) error {
	s.rows, s.rowOf = &hops.Table[T]{Nodes: s.graph.Nodes()}, map[int32]int{}
	var searched *graph.Topology
	for _, class := range s.classes {
		if len(class.Nodes) == 0 {
			continue
		}
		var err error
		if searched, err = hitting.LightGraph(s.graph, class.Below, nil); err != nil {
			return err
		}
		rows, err := hops.Task[T]{Graph: searched, Horizon: shortReach}.Table(ctx, workers, class.Nodes)
		if err != nil {
			return err
		}
		s.rows.Sources, s.rows.Cells = append(s.rows.Sources, class.Nodes...), append(s.rows.Cells, rows.Cells...)
	}
	for i, pivot := range s.rows.Sources {
		s.rowOf[pivot] = i
	}
	return s.extendThirdClassRows(ctx, searched, workers)
}

// extendThirdClassRows does the searches of case 3, from the pivots chosen for
// class 3. The graph light has the edges at nodes of degree below s₂. A pivot of an
// earlier class needs no such search, because its own has covered all that this
// would.
func (s *shortPaths[T]) extendThirdClassRows(ctx context.Context, light *graph.Topology, workers int) error {
	pivots := s.classes[2].Nodes
	return parallel.Each(ctx, workers, len(pivots), func() func(int) error {
		steps := rowDijkstra[T]{graph: s.graph, horizon: shortReach - 1}
		rest := rowDijkstra[T]{graph: light, horizon: shortReach}
		near := make([]T, s.graph.Nodes())
		return func(i int) error {
			pivot := pivots[i]
			kernel.Fill(near, kernel.None[T]())
			for _, node := range append(slices.Clone(s.graph.Neighbors(pivot)), pivot) {
				if s.pivots[node] == pivot {
					steps.relax(near, node, 0)
				}
			}
			steps.run(near, func(node int32) bool { return s.graph.Degree(node) < s.top && near[node] < steps.horizon })
			row := s.rows.Row(s.rowOf[pivot])
			for node, distance := range near {
				rest.relax(row, int32(node), distance-1)
			}
			rest.run(row, func(node int32) bool { return row[node] < rest.horizon })
			return nil
		}
	})
}

func (s *shortPaths[T]) route(row []T, source int32) {
	through := func(i int) { kernel.Relax(row, s.rows.Row(i), s.rows.Row(i)[source]) }
	for i := range s.classes[0].Nodes {
		through(i)
	}
	if pivot := s.pivots[source]; pivot != hitting.Light {
		through(s.rowOf[pivot])
		return
	}
	for _, neighbor := range s.graph.Neighbors(source) {
		if pivot := s.pivots[neighbor]; pivot != hitting.Light {
			through(s.rowOf[pivot])
		}
	}
}
