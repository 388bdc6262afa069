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

// Ahead is [Ordered] in which a thread may work ahead. Each thread may call
// newWorker up to spare more times. While one of its results waits to be emitted,
// it runs the next task with a spare worker function, and does not stand idle.
func Ahead[T any](ctx context.Context, workers, spare, tasks int, newWorker func() func(task int) (T, error), emit func(T) error) error {
	workers = max(1, min(workers, tasks))
	p := &pipeline[T]{tasks: tasks, spare: spare, newWorker: newWorker, emit: emit, waiting: make([]*slot[T], workers*(1+spare))}
	p.changed.L = &p.mutex
	var threads sync.WaitGroup
	for range workers - 1 {
		threads.Go(func() { p.runWorker(ctx) })
	}
	p.runWorker(ctx)
	threads.Wait()
	return p.failure
}

// slot is one function from newWorker, with its scratch space and its last result.
// A task holds a slot until its result has been emitted. A slot stays with one
// thread, since moving its memory to another core's cache is slow.
type slot[T any] struct {
	held   bool
	work   func(task int) (T, error)
	result T
}

// pipeline is the state that the threads of [Ahead] share.
type pipeline[T any] struct {
	tasks, spare int
	newWorker    func() func(task int) (T, error)
	emit         func(T) error

	mutex   sync.Mutex
	changed sync.Cond
	// waiting is a ring buffer of the finished tasks that have not been emitted,
	// indexed by task number.
	waiting []*slot[T]

	nextToStart, nextToEmit int
	failure                 error
}

// runWorker is the loop of one thread, which runs tasks until none is left. The
// thread that finishes the task nextToEmit emits it, and then any finished tasks
// that follow it.
func (p *pipeline[T]) runWorker(ctx context.Context) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	slots := make([]slot[T], 1+p.spare)
	for p.failure == nil && p.nextToStart < p.tasks {
		free := slices.IndexFunc(slots, func(s slot[T]) bool { return !s.held })
		if free < 0 {
			p.changed.Wait()
			continue
		}
		task, s := p.nextToStart, &slots[free]
		p.nextToStart, s.held = task+1, true
		p.unlocked(func() error { return p.run(ctx, s, task) })
		for p.spare == 0 && task != p.nextToEmit && p.failure == nil {
			p.changed.Wait() // with no spare slot, wait and emit the result from this core's cache
		}
		p.waiting[task%len(p.waiting)] = s
		if task == p.nextToEmit {
			p.emitWaiting()
		}
	}
}

func (p *pipeline[T]) run(ctx context.Context, s *slot[T], task int) (err error) {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if s.work == nil {
		s.work = p.newWorker()
	}
	s.result, err = s.work(task)
	return err
}

func (p *pipeline[T]) emitWaiting() {
	for p.failure == nil {
		position := p.nextToEmit % len(p.waiting)
		s := p.waiting[position]
		if s == nil {
			return
		}
		p.unlocked(func() error { return p.emit(s.result) })
		p.nextToEmit, p.waiting[position], s.held = p.nextToEmit+1, nil, false
		p.changed.Broadcast()
	}
}

// unlocked releases the mutex while step runs. If step fails, it records the error,
// which stops all threads.
func (p *pipeline[T]) unlocked(step func() error) {
	p.mutex.Unlock()
	var err error
	defer func() {
		p.mutex.Lock()
		if err != nil && p.failure == nil {
			p.failure = err
			p.changed.Broadcast()
		}
	}()
	err = step()
}
