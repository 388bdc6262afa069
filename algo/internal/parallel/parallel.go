// Package parallel spreads numbered tasks over workers that each keep their
// own scratch space.
package parallel

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each runs the tasks 0 to tasks-1, handed out in rising order. Every worker
// calls newWorker once. It stops at the first error or when ctx ends, which it
// notices between tasks, so keep each task short.
func Each(ctx context.Context, workers, tasks int, newWorker func() func(task int) error) error {
	var next atomic.Int64
	loop := func(ctx context.Context) error {
		work := newWorker()
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if err := work(task); err != nil {
				return err
			}
		}
		return nil
	}
	if tasks == 0 {
		return nil
	}
	if workers <= 1 || tasks == 1 {
		return loop(ctx)
	}
	group, groupCtx := errgroup.WithContext(ctx)
	for range min(workers, tasks) {
		group.Go(func() error { return loop(groupCtx) })
	}
	return group.Wait()
}

// Ranges is [Each] over the items 0 to items-1, in runs of the given size.
func Ranges(ctx context.Context, workers, items, size int, newWorker func() func(first, end int) error) error {
	return Each(ctx, workers, (items+size-1)/size, func() func(int) error {
		work := newWorker()
		return func(task int) error { return work(task*size, min((task+1)*size, items)) }
	})
}
