// Package budget stops a method whose counted work has passed a limit, so that a run whose
// forecast was far too low can change to another method.
//
// Work is counted in whole nanoseconds of one core, from steps taken and never from the clock.
// Its total does not depend on the threads, and so neither does whether a method is stopped.
// That holds only for work that is all done before a method emits its first batch, so no
// other may be counted.
package budget

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
)

// ErrExceeded means that a method was stopped by its budget.
var ErrExceeded = errors.New("its work was far over the forecast")

// Budget is a limit on the work under one context.
type Budget struct{ limit, spent atomic.Int64 }

type key struct{}

// With returns a context under which so many seconds of one core may be spent.
func With(ctx context.Context, seconds float64) (context.Context, *Budget) {
	b := &Budget{}
	b.limit.Store(Nanoseconds(seconds))
	return context.WithValue(ctx, key{}, b), b
}

// Without returns a context under which no work is counted.
func Without(ctx context.Context) context.Context { return context.WithValue(ctx, key{}, nil) }

// Nanoseconds converts a forecast, which may be infinite.
func Nanoseconds(seconds float64) int64 { return int64(min(1e9*seconds, math.MaxInt64/4)) }

// Lift ends the limit.
func (b *Budget) Lift() { b.limit.Store(math.MaxInt64) }

// Spend counts work that is done.
func Spend(ctx context.Context, nanoseconds int64) error {
	if b, ok := ctx.Value(key{}).(*Budget); ok && b.spent.Add(nanoseconds) > b.limit.Load() {
		return ErrExceeded
	}
	return nil
}

// Count is [Spend] for a step that cannot fail. The next call of Spend reports an excess.
func Count(ctx context.Context, nanoseconds int64) { _ = Spend(ctx, nanoseconds) }

// Expect fails at once if work that is still to come would pass the limit.
func Expect(ctx context.Context, seconds float64) error {
	if b, ok := ctx.Value(key{}).(*Budget); ok && b.spent.Load()+Nanoseconds(seconds) > b.limit.Load() {
		return ErrExceeded
	}
	return nil
}
