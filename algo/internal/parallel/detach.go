package parallel

import "context"

// fewItems are handled too soon to be worth a goroutine.
const fewItems = 1 << 16

// Detach runs a step over some items that cannot be stopped, such as copying a
// graph's arcs. If ctx ends first, it returns at once and leaves the step to finish
// unheard, so the step must change nothing that the caller then uses.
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
