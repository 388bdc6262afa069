package apsp

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	// smallComponent is the most nodes in a component that one worker solves alone.
	smallComponent = 768
	// Small components are grouped into tasks of about smallTaskCells cells. Each
	// component counts as componentCells more than it has, for its fixed cost.
	smallTaskCells, componentCells = 1 << 18, 256
	// smallTaskBytes is the most that the cells of such a task take.
	smallTaskBytes = 8 * (smallTaskCells + smallComponent*smallComponent)
)

// run is the state of one call of solve.
type run[W graph.Length] struct {
	method  Method[W]
	whole   *problem[W]
	emit    func(*Block) error
	writers []blockWriter[W]
	cells   float64
	tally   algo.Tally[W]
}

// solve passes all blocks to emit, with cells in the machine's byte order. All
// workers share the rows of a large component. A small component is solved by one
// worker, while the other workers solve others.
func (m Method[W]) solve(ctx context.Context, whole *problem[W], emit func(*Block) error) (algo.Tally[W], error) {
	left := whole.listing
	r := run[W]{method: m, whole: whole, emit: emit, writers: make([]blockWriter[W], 2*whole.workers), cells: float64(cellsIn(left.listed))}
	if first, end := whole.shardSources(); first < end { // an empty shard prepares every large component
		left = left.holding(first, end)
	}
	for left.components() > 0 {
		small := 0
		for small < left.components() && left.component(small).nodes() <= smallComponent {
			small++
		}
		var err error
		if small > 0 {
			err = r.solveSmall(ctx, left.slice(0, small))
		} else {
			err = r.solveLarge(ctx, left.component(0))
		}
		if err != nil {
			return algo.Tally[W]{}, err
		}
		left = left.slice(max(small, 1), left.components())
	}
	return r.tally, nil
}

func (r *run[W]) solveLarge(ctx context.Context, c component) error {
	s, err := algo.Keep(r.whole.shard, fmt.Sprint(c.first), func() (*solver, error) { return r.prepare(ctx, r.whole.part(c)) })
	if err != nil {
		return err
	}
	// Only the first large component uses what the estimates have prepared.
	prepared.Clear(r.whole.prepared)
	bounds := s.batchBounds(r.whole.sourcesIn(c))
	return r.inOrder(ctx, s.footprint, len(bounds)-1, func(w *blockWriter[W]) func(int) error {
		fill := s.newFiller()
		return func(batch int) error { return w.write(ctx, fill, c, bounds[batch], bounds[batch+1], r.whole.cutoff) }
	}, func(w *blockWriter[W]) error {
		if err := r.emitBlocks(ctx, w); err != nil {
			return err
		}
		return w.writeDeferred(ctx, c, r.whole.cutoff, func() error { return r.emitBlocks(ctx, w) })
	})
}

func (r *run[W]) solveSmall(ctx context.Context, small listing) error {
	ctx = budget.Without(ctx) // some are solved while others are emitted
	prepared.Clear(r.whole.prepared)
	var tasks []listing
	for from, to, cells := 0, 1, int64(0); to <= small.components(); to++ {
		cells += cellsIn(small.all[to-1:to+1]) + componentCells
		if cells >= smallTaskCells || to == small.components() {
			tasks = append(tasks, small.slice(from, to))
			from, cells = to, 0
		}
	}
	return r.inOrder(ctx, footprint{perWorker: smallTaskBytes}, len(tasks), func(w *blockWriter[W]) func(int) error {
		return func(task int) error {
			for i := range tasks[task].components() {
				if err := r.solveAlone(ctx, w, tasks[task].component(i)); err != nil {
					return err
				}
			}
			return nil
		}
	}, func(w *blockWriter[W]) error { return r.emitBlocks(ctx, w) })
}

// solveAlone solves a small component on the calling goroutine.
func (r *run[W]) solveAlone(ctx context.Context, w *blockWriter[W], c component) error {
	from, to := r.whole.sourcesIn(c)
	switch {
	case from == to:
		return nil
	case c.nodes() == 1:
		return w.write(ctx, fillIsolatedNode, c, 0, 1, r.whole.cutoff)
	}
	part := r.whole.part(c)
	part.workers, part.shard = 1, nil
	s, err := r.prepare(ctx, part)
	if err != nil {
		return err
	}
	fill := s.newFiller()
	for bounds := s.batchBounds(from, to); len(bounds) > 1; bounds = bounds[1:] {
		if err := w.write(ctx, fill, c, bounds[0], bounds[1], part.cutoff); err != nil {
			return err
		}
		if err := w.writeDeferred(ctx, c, part.cutoff, func() error { return nil }); err != nil {
			return err
		}
	}
	return nil
}

func fillIsolatedNode(_ context.Context, _, _ int32, out *rowBuffer) error {
	takeCells[uint8](out)[0] = 0
	return nil
}

func (r *run[W]) prepare(ctx context.Context, part *problem[W]) (*solver, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	s, err := r.method.prepare(ctx, part)
	if err != nil {
		return nil, err
	}
	return s, part.checkMemory(s.footprint)
}

// inOrder runs the tasks in parallel, each with a block writer. It calls turn with
// the writer of each finished task, one at a time and in task order.
func (r *run[W]) inOrder(ctx context.Context, f footprint, tasks int, newWorker func(*blockWriter[W]) func(task int) error, turn func(*blockWriter[W]) error) error {
	var taken atomic.Int32
	return parallel.Ahead(ctx, r.whole.workersWithin(f), r.whole.spareWriters(f), tasks, func() func(int) (*blockWriter[W], error) {
		w := &r.writers[taken.Add(1)-1]
		work := newWorker(w)
		return func(task int) (*blockWriter[W], error) { return w, work(task) }
	}, turn)
}

// emitBlocks emits a writer's blocks, adds its tally to the run's, and clears it.
func (r *run[W]) emitBlocks(ctx context.Context, w *blockWriter[W]) error {
	// Real sums depend on their order, so tallies merge in task order.
	r.tally.Merge(&w.tally)
	cells := 0
	for i := range w.blocks {
		cells += w.blocks[i].Sources * w.blocks[i].Targets
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := r.emit(&w.blocks[i]); err != nil {
			return err
		}
	}
	r.whole.report(float64(cells) / r.cells)
	w.clear()
	return nil
}
