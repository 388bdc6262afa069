package stop

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

const (
	// cleanUpGrace is how long a stopped run waits for all of its clean-up. Each
	// step has a limit too, but with a silent server those add up.
	cleanUpGrace = 1500 * time.Millisecond
	// recordGrace bounds a last write of a run that may have been told to stop.
	recordGrace = time.Second
)

// Grace returns a context for one short step that must run even if ctx has ended.
func Grace(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), recordGrace)
}

// CleanUp runs the steps that end a run, whose failure does not change how it ended.
type CleanUp struct {
	logger *slog.Logger
	// overdue is closed when the grace is over.
	overdue chan struct{}

	mutex sync.Mutex
	// lagging is closed when the last step that was left behind has ended.
	lagging chan struct{}
}

// NewCleanUp returns a CleanUp that waits for every step until ctx ends, and
// from then on only for the grace. Call release when the run is over.
func NewCleanUp(ctx context.Context, logger *slog.Logger) (c *CleanUp, release func() bool) {
	c = &CleanUp{logger: logger, overdue: make(chan struct{})}
	return c, context.AfterFunc(ctx, func() {
		time.AfterFunc(cleanUpGrace, func() { close(c.overdue) })
	})
}

// Do runs a step and logs its failure. Once the grace is over, steps go on in
// the background, still in order, so they must not touch the run's summary.
func (c *CleanUp) Do(what string, step func() error) {
	c.mutex.Lock()
	before, done := c.lagging, make(chan struct{})
	c.mutex.Unlock()
	go func() {
		defer close(done)
		if before != nil {
			<-before
		}
		if err := step(); err != nil {
			c.logger.Debug("clean-up failed", "step", what, "error", err.Error())
		}
	}()
	select {
	case <-done:
	case <-c.overdue:
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.lagging = done
	}
}
