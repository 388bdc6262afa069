// Package stop lets a run end promptly on a signal or a timeout.
package stop

import (
	"context"
	"fmt"
)

// Explain names the signal or the timeout in place of the errors that it caused.
func Explain(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("stopped: %w", context.Cause(ctx))
	}
	return err
}

// Interruptible returns as soon as ctx ends, and leaves the step to finish
// in the background. The step must change nothing that the caller goes on to use.
func Interruptible[T any](ctx context.Context, step func() (T, error)) (T, error) {
	var (
		value T
		err   error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = step()
	}()
	select {
	case <-done:
		return value, err
	case <-ctx.Done():
		return *new(T), context.Cause(ctx)
	}
}
