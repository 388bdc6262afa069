package parallel

import "context"

// A step over at most fewItems items ends too soon to be worth a goroutine.
const fewItems = 1 << 16

// Detach runs a step that cannot be cancelled, such as copying a graph's arcs;
// items says how large it is. If ctx ends first, Detach returns at once, and the
// step finishes in the background with its result thrown away. So the step must
// change nothing that the caller goes on to use.
func Detach[T any](ctx context.Context, items int64, step func() (T, error)) (value T, err error) {
	type outcome struct {
		value T
		err   error
	}
	if ctx.Err() != nil {
		return value, context.Cause(ctx)
	}
	if items <= fewItems {
		return step()
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := step()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
		return value, context.Cause(ctx)
	}
}
