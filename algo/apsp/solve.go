package apsp

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// smallComponent is the most nodes in a component that one worker solves alone.
	smallComponent = 768
	// A task of small components ends after this many cells, counting
	// componentCells for the fixed cost of each.
	smallTaskCells, componentCells = 1 << 18, 256
	// smallTaskBytes is the most that the cells of such a task take.
	smallTaskBytes = 8 * (smallTaskCells + smallComponent*smallComponent)
)

// run takes a method through the components of one graph.
type run[W graph.Length] struct {
	method Method[W]
	whole  *problem[W]
	emit   func(*Block) error
	desks  []desk[W]
	cells  float64
	tally  algo.Tally[W]
}

// solve passes all blocks to emit, with cells in the machine's byte order. The
// workers share each large component, and take small ones side by side.
func (m Method[W]) solve(ctx context.Context, whole *problem[W], components []int32, emit func(*Block) error) (algo.Tally[W], error) {
	r := run[W]{method: m, whole: whole, emit: emit, desks: make([]desk[W], whole.workers), cells: float64(cellsIn(components))}
	first, end := whole.sourcesIn(0, int32(whole.graph.Nodes()))
	if first < end { // an empty shard prepares every large component
		from, _ := slices.BinarySearch(components, first+1)
		to, _ := slices.BinarySearch(components, end)
		components = components[from-1 : to+1]
	}
	for len(components) > 1 {
		small := 0
		for small+1 < len(components) && components[small+1]-components[small] <= smallComponent {
			small++
		}
		var err error
		if small > 0 {
			err = r.solveSmall(ctx, components[:small+1])
		} else {
			err = r.solveLarge(ctx, components[0], components[1])
		}
		if err != nil {
			return algo.Tally[W]{}, err
		}
		components = components[max(small, 1):]
	}
	for i := range r.desks {
		r.desks[i].counter.flush(&r.tally)
	}
	return r.tally, nil
}

func (r *run[W]) solveLarge(ctx context.Context, first, end int32) error {
	s, err := algo.Keep(r.whole.shard, fmt.Sprint(first), func() (*solver, error) { return r.prepare(ctx, r.whole.part(first, end)) })
	if err != nil {
		return err
	}
	from, to := r.whole.sourcesIn(first, end)
	batches := (int(to-from) + s.batch - 1) / s.batch
	return r.inOrder(ctx, r.whole.workersWithin(s.footprint), batches, func(d *desk[W]) func(int) error {
		fill := s.newFiller()
		return func(batch int) error {
			return d.write(ctx, fill, blockOf(first, end, from+int32(batch*s.batch), to, s.batch), r.whole.cutoff)
		}
	})
}

func (r *run[W]) solveSmall(ctx context.Context, components []int32) error {
	var tasks [][]int32
	for from, to, cells := 0, 1, int64(0); to < len(components); to++ {
		cells += cellsIn(components[to-1:to+1]) + componentCells
		if cells >= smallTaskCells || to == len(components)-1 {
			tasks = append(tasks, components[from:to+1])
			from, cells = to, 0
		}
	}
	memory := footprint{perWorker: smallTaskBytes}
	return r.inOrder(ctx, r.whole.workersWithin(memory), len(tasks), func(d *desk[W]) func(int) error {
		return func(task int) error {
			for bounds := tasks[task]; len(bounds) > 1; bounds = bounds[1:] {
				if err := r.solveAlone(ctx, d, bounds[0], bounds[1]); err != nil {
					return err
				}
			}
			return nil
		}
	})
}

func (r *run[W]) solveAlone(ctx context.Context, d *desk[W], first, end int32) error {
	from, to := r.whole.sourcesIn(first, end)
	switch {
	case from == to:
		return nil
	case end-first == 1:
		return d.write(ctx, fillLoneNode, blockOf(first, end, from, to, 1), r.whole.cutoff)
	}
	part := r.whole.part(first, end)
	part.workers, part.shard = 1, nil
	s, err := r.prepare(ctx, part)
	if err != nil {
		return err
	}
	fill := s.newFiller()
	for ; from < to && err == nil; from += int32(s.batch) {
		err = d.write(ctx, fill, blockOf(first, end, from, to, s.batch), r.whole.cutoff)
	}
	return err
}

func fillLoneNode(_ context.Context, _, _ int32, out *sheet) error {
	take[uint8](out)[0] = 0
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
	return s, part.afford(s.footprint)
}

// blockOf describes up to batch of the rows from one source to another, in the
// component from first to end.
func blockOf(first, end, from, to int32, batch int) Block {
	return Block{FirstSource: from, FirstTarget: first, Sources: min(batch, int(to-from)), Targets: int(end - first)}
}

// inOrder gives each worker a desk, and emits what each task leaves on it.
func (r *run[W]) inOrder(ctx context.Context, workers, tasks int, newWorker func(*desk[W]) func(task int) error) error {
	var seated atomic.Int32
	return parallel.Ordered(ctx, workers, tasks, func() func(int) (*desk[W], error) {
		d := &r.desks[seated.Add(1)-1]
		work := newWorker(d)
		return func(task int) (*desk[W], error) {
			d.clear()
			return d, work(task)
		}
	}, func(d *desk[W]) error {
		// Real sums depend on their order, so tallies merge in task order.
		r.tally.Merge(&d.tally)
		cells := 0
		for i := range d.blocks {
			cells += d.blocks[i].Sources * d.blocks[i].Targets
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if err := r.emit(&d.blocks[i]); err != nil {
				return err
			}
		}
		r.whole.report(float64(cells) / r.cells)
		return nil
	})
}
