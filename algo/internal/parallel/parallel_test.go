package parallel_test

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/graphdist/graphdist/algo/internal/parallel"
)

func TestRangesCoverEachItemOnce(t *testing.T) {
	visits := make([]atomic.Int32, 1001)
	err := parallel.Ranges(t.Context(), 4, len(visits), 10, func() func(int, int) error {
		return func(first, end int) error {
			for item := first; item < end; item++ {
				visits[item].Add(1)
			}
			return nil
		}
	})
	for item := range visits {
		if got := visits[item].Load(); got != 1 || err != nil {
			t.Fatalf("item %d had %d visits; error %v", item, got, err)
		}
	}
}

// ordered runs tasks of uneven length whose result is their number, and
// returns how many were emitted.
func ordered(ctx context.Context, t *testing.T, spare int, work, emit func(task int) error) (int, error) {
	t.Helper()
	emitted := 0
	err := parallel.Ahead(ctx, 3, spare, 500, func() func(int) (*int, error) {
		reused := new(int)
		return func(task int) (*int, error) {
			for range task % 7 {
				runtime.Gosched()
			}
			*reused = task
			return reused, work(task)
		}
	}, func(task *int) error {
		if *task != emitted {
			t.Errorf("task %d came in place of %d", *task, emitted)
		}
		emitted++
		return emit(*task)
	})
	return emitted, err
}

func TestOrderedEmitsInOrderAndStopsAtAFault(t *testing.T) {
	t.Run("no spare", func(t *testing.T) { checkOrderAndFaults(t, 0) })
	t.Run("one spare", func(t *testing.T) { checkOrderAndFaults(t, 1) })
}

func checkOrderAndFaults(t *testing.T, spare int) {
	t.Helper()
	fault := errors.New("fault")
	succeed := func(int) error { return nil }
	at100 := func(act func() error) func(int) error {
		return func(task int) error {
			if task == 100 {
				return act()
			}
			return nil
		}
	}
	fail := at100(func() error { return fault })
	if emitted, err := ordered(t.Context(), t, spare, succeed, succeed); emitted != 500 || err != nil {
		t.Errorf("emitted %d, error %v", emitted, err)
	}
	if emitted, err := ordered(t.Context(), t, spare, fail, succeed); emitted > 100 || !errors.Is(err, fault) {
		t.Errorf("failing work: emitted %d, error %v", emitted, err)
	}
	if emitted, err := ordered(t.Context(), t, spare, succeed, fail); emitted != 101 || !errors.Is(err, fault) {
		t.Errorf("failing emit: emitted %d, error %v", emitted, err)
	}
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	if emitted, err := ordered(ctx, t, spare, succeed, at100(func() error { cancel(fault); return nil })); emitted > 106 || !errors.Is(err, fault) {
		t.Errorf("cancelled: emitted %d, error %v", emitted, err)
	}
}

func TestAheadGoesOnWhileATaskIsLate(t *testing.T) {
	const workers, spare = 2, 3
	var slots atomic.Int32
	overtaken := make(chan struct{})
	err := parallel.Ahead(t.Context(), workers, spare, 50, func() func(int) (int, error) {
		slots.Add(1)
		return func(task int) (int, error) {
			switch task {
			case 0:
				<-overtaken
			case 1 + spare:
				close(overtaken)
			}
			return task, nil
		}
	}, func(int) error { return nil })
	if err != nil || slots.Load() > workers*(1+spare) {
		t.Errorf("%d workers were made; error %v", slots.Load(), err)
	}
}
