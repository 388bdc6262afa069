package cluster

import (
	"context"
	"time"
)

// every calls tick at each interval, until stop is called or ctx ends.
func every(ctx context.Context, interval time.Duration, tick func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for sleep(ctx, interval) == nil {
			tick(ctx)
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(duration):
		return nil
	}
}
