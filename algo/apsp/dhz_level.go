package apsp

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/minplus"
)

// level is one level of dhz.go. It gives the row of any source, by a search of its
// graph and then its improvers, which lower the row to other estimates.
//
// The papers' proofs go case by case, but the code never asks which case a pair is
// in. The least of all estimates is at least as good as that of the case which
// applies.
type level[T hops.Count] struct {
	hops.Task[T]
	improvers []improver[T]
}

// improver is a further source of estimates. It returns a function, for one
// goroutine, that lowers the rows of some sources to those estimates.
type improver[T hops.Count] func() hops.Searcher[T]

// rowByRow returns an improver that applies a router to each row in turn.
func rowByRow[T hops.Count](nodes int, newRouter func() minplus.Router[T]) improver[T] {
	return func() hops.Searcher[T] {
		route := newRouter()
		return func(ctx context.Context, rows []T, sources []int32) error {
			for i, source := range sources {
				if ctx.Err() != nil {
					return context.Cause(ctx)
				}
				route(rows[i*nodes:][:nodes], source)
			}
			return nil
		}
	}
}

// alsoSearch returns an improver that runs the task's searches, and keeps the
// lesser value in each cell.
func alsoSearch[T hops.Count](task hops.Task[T]) improver[T] {
	return func() hops.Searcher[T] {
		search, found := task.NewSearcher(), []T(nil)
		return func(ctx context.Context, rows []T, sources []int32) error {
			if len(found) < len(rows) {
				found = kernel.Allocate[T](len(rows))
			}
			err := search(ctx, found[:len(rows)], sources)
			kernel.Relax(rows, found, 0)
			return err
		}
	}
}

func (l level[T]) newSearcher() hops.Searcher[T] {
	var steps []hops.Searcher[T]
	idle := l.Graph.Arcs() == 0 && (l.Seeds == nil || len(l.Seeds.Sources) == 0)
	if !idle {
		steps = append(steps, l.NewSearcher())
	}
	for _, newStep := range l.improvers {
		steps = append(steps, newStep())
	}
	return func(ctx context.Context, rows []T, sources []int32) error {
		if idle {
			kernel.Fill(rows, kernel.None[T]())
			for i, source := range sources {
				rows[i*l.Graph.Nodes()+int(source)] = 0
			}
		}
		for _, step := range steps {
			if err := step(ctx, rows, sources); err != nil {
				return err
			}
		}
		return nil
	}
}

func (l level[T]) table(ctx context.Context, workers int, sources []int32) (*hops.Table[T], error) {
	return hops.NewTable(ctx, workers, sources, l.Graph.Nodes(), l.newSearcher)
}

// addLevels adds a level below l for each threshold, and returns the last. Each
// adds 2 to the error. A threshold's hitting set gets its rows from the level
// above, and those rows are the shortcuts of the new level.
func (l level[T]) addLevels(ctx context.Context, t *graph.Topology, perLevel []int, sets []hitting.Set, workers int) (level[T], error) {
	for i, threshold := range perLevel {
		seeds, err := l.table(ctx, workers, sets[i].Nodes)
		if err != nil {
			return l, err
		}
		light, err := hitting.LightGraph(t, threshold, sets[i].Pivot)
		if err != nil {
			return l, err
		}
		l = level[T]{Task: hops.Task[T]{Graph: light, Seeds: seeds, Horizon: l.Horizon}}
	}
	return l, nil
}

func (l level[T]) newFiller(whole *graph.Topology) filler {
	search := l.newSearcher()
	return func(ctx context.Context, first, end int32, out *rowBuffer) error {
		rows, sources := takeCells[T](out), nodeRange(first, end)
		if err := search(ctx, rows, sources); err != nil {
			return err
		}
		for i, source := range sources { // as in the papers, neighbours get the exact distance 1
			row := rows[i*whole.Nodes():]
			for _, neighbor := range whole.Neighbors(source) {
				row[neighbor] = 1
			}
		}
		return nil
	}
}
