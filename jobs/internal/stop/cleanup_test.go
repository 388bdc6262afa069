package stop

import (
	"context"
	"log/slog"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestAStoppedRunLeavesSlowCleanUpBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, stop := context.WithCancel(t.Context())
		c, release := NewCleanUp(ctx, slog.New(slog.DiscardHandler))
		defer release()
		ended := make(chan time.Duration, 4)
		waitsFor := func(steps ...time.Duration) time.Duration {
			start := time.Now()
			for _, step := range steps {
				c.Do("sleeping", func() error {
					time.Sleep(step)
					ended <- step
					return nil
				})
			}
			return time.Since(start)
		}
		if waited := waitsFor(time.Hour); waited != time.Hour {
			t.Errorf("a run that was not stopped waited %v for an hour's step", waited)
		}
		stop()
		if waited := waitsFor(time.Second, time.Minute, 0); waited != cleanUpGrace {
			t.Errorf("a stopped run waited %v; want %v", waited, cleanUpGrace)
		}
		got := []time.Duration{<-ended, <-ended, <-ended, <-ended}
		if want := []time.Duration{time.Hour, time.Second, time.Minute, 0}; !slices.Equal(got, want) {
			t.Errorf("the steps ended in the order %v; want %v", got, want)
		}
	})
}
