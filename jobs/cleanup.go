package jobs

import (
	"context"
	"sync"
	"time"
)

// cleanUpGrace is how long a stopped run waits for all of its clean-up. Each
// step has a limit too, but with a silent server those add up.
const cleanUpGrace = 1500 * time.Millisecond

// cleanUp runs the steps that end a run. The zero value waits for every one.
type cleanUp struct {
	overdue chan struct{}

	mutex sync.Mutex
	// lagging is closed when the last step that was left behind has ended.
	lagging chan struct{}
}

// hurryAfter starts the grace when ctx ends, unless stop is called first.
func (c *cleanUp) hurryAfter(ctx context.Context) (stop func() bool) {
	c.overdue = make(chan struct{})
	return context.AfterFunc(ctx, func() {
		time.AfterFunc(cleanUpGrace, func() { close(c.overdue) })
	})
}

// do waits for a step until the grace is over. From then on the steps go on
// unheard, still in order, for as long as the process lives.
func (c *cleanUp) do(step func()) {
	c.mutex.Lock()
	before, done := c.lagging, make(chan struct{})
	c.mutex.Unlock()
	go func() {
		defer close(done)
		if before != nil {
			<-before
		}
		step()
	}()
	select {
	case <-done:
	case <-c.overdue:
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.lagging = done
	}
}
