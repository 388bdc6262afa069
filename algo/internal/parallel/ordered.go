package parallel

import (
	"context"
	"slices"
	"sync"
)

// Ordered is [Each] for tasks with a result. It passes the results to emit one
// at a time, in task order. A function from newWorker gets no further task until
// its result has been emitted, so it may reuse the result's memory, and a slow
// emit holds the work back.
func Ordered[T any](ctx context.Context, workers, tasks int, newWorker func() func(task int) (T, error), emit func(T) error) error {
	return Ahead(ctx, workers, 0, tasks, newWorker, emit)
}

// Ahead is [Ordered] in which each thread may call newWorker spare more times. A
// thread whose result has to wait its turn then goes on with a spare, where it
// would stand idle.
func Ahead[T any](ctx context.Context, workers, spare, tasks int, newWorker func() func(task int) (T, error), emit func(T) error) error {
	workers = max(1, min(workers, tasks))
	l := &line[T]{tasks: tasks, spare: spare, newWorker: newWorker, emit: emit, waiting: make([]*seat[T], workers*(1+spare))}
	l.changed.L = &l.mutex
	var threads sync.WaitGroup
	for range workers - 1 {
		threads.Go(func() { l.serve(ctx) })
	}
	l.serve(ctx)
	threads.Wait()
	return l.failure
}

// seat is a worker's scratch space, which a task holds until it has been emitted.
// It stays with one thread, since moving it to another core's cache is slow.
type seat[T any] struct {
	held   bool
	work   func(task int) (T, error)
	result T
}

// line is what the threads of [Ahead] share.
type line[T any] struct {
	tasks, spare int
	newWorker    func() func(task int) (T, error)
	emit         func(T) error

	mutex   sync.Mutex
	changed sync.Cond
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
	seats := make([]seat[T], 1+l.spare)
	for l.failure == nil && l.next < l.tasks {
		free := slices.IndexFunc(seats, func(s seat[T]) bool { return !s.held })
		if free < 0 {
			l.changed.Wait()
			continue
		}
		task, s := l.next, &seats[free]
		l.next, s.held = task+1, true
		l.unlocked(func() error { return l.run(ctx, s, task) })
		for l.spare == 0 && task != l.turn && l.failure == nil {
			l.changed.Wait() // with nothing else to do, it emits its own result from its own cache
		}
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
		l.turn, l.waiting[place], s.held = l.turn+1, nil, false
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
