package parallel

import (
	"context"
	"sync"
)

// Ordered is [Each] for tasks with a result. It passes the results to emit one
// at a time, in task order. A function from newWorker gets no further task until
// its result has been emitted, so it may reuse the result's memory, and a slow
// emit holds the work back.
func Ordered[T any](ctx context.Context, workers, tasks int, newWorker func() func(task int) (T, error), emit func(T) error) error {
	return Ahead(ctx, workers, 0, tasks, newWorker, emit)
}

// Ahead is [Ordered] that may call newWorker spare more times. A thread whose
// result has to wait its turn then goes on with a spare, where it would stand idle.
func Ahead[T any](ctx context.Context, workers, spare, tasks int, newWorker func() func(task int) (T, error), emit func(T) error) error {
	workers = max(1, min(workers, tasks))
	l := &line[T]{tasks: tasks, newWorker: newWorker, emit: emit, waiting: make([]*seat[T], workers+spare)}
	l.changed.L = &l.mutex
	for range l.waiting {
		l.free = append(l.free, new(seat[T]))
	}
	var threads sync.WaitGroup
	for range workers - 1 {
		threads.Go(func() { l.serve(ctx) })
	}
	l.serve(ctx)
	threads.Wait()
	return l.failure
}

// seat is a worker's scratch space, which a task holds until it has been emitted.
type seat[T any] struct {
	work   func(task int) (T, error)
	result T
}

// line is what the threads of [Ahead] share.
type line[T any] struct {
	tasks     int
	newWorker func() func(task int) (T, error)
	emit      func(T) error

	mutex   sync.Mutex
	changed sync.Cond
	// free is a stack, so that the seat last used, still in the cache, is used next.
	free []*seat[T]
	// waiting is a ring of the finished tasks, by number.
	waiting []*seat[T]
	// next is the task to start next, and turn the one to emit next.
	next, turn int
	failure    error
}

// serve runs tasks until none is left. The thread that finishes the task whose
// turn it is emits that, and those that wait behind it.
func (l *line[T]) serve(ctx context.Context) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for l.failure == nil && l.next < l.tasks {
		if len(l.free) == 0 {
			l.changed.Wait()
			continue
		}
		task, s := l.next, l.free[len(l.free)-1]
		l.next, l.free = task+1, l.free[:len(l.free)-1]
		l.unlocked(func() error { return l.run(ctx, s, task) })
		l.waiting[task%len(l.waiting)] = s
		if task == l.turn {
			l.emitWaiting()
		}
	}
}

func (l *line[T]) run(ctx context.Context, s *seat[T], task int) (err error) {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if s.work == nil {
		s.work = l.newWorker()
	}
	s.result, err = s.work(task)
	return err
}

func (l *line[T]) emitWaiting() {
	for l.failure == nil {
		place := l.turn % len(l.waiting)
		s := l.waiting[place]
		if s == nil {
			return
		}
		l.unlocked(func() error { return l.emit(s.result) })
		l.turn, l.waiting[place], l.free = l.turn+1, nil, append(l.free, s)
		l.changed.Broadcast()
	}
}

// unlocked lets the other threads go on during step, and stops them all if it fails.
func (l *line[T]) unlocked(step func() error) {
	l.mutex.Unlock()
	var err error
	defer func() {
		l.mutex.Lock()
		if err != nil && l.failure == nil {
			l.failure = err
			l.changed.Broadcast()
		}
	}()
	err = step()
}
