package neo4j

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const (
	// A name is busy once its lock has been seen blocked busyPolls times, which
	// gives the server time to notice that a holder has just been killed.
	lockPoll  = 100 * time.Millisecond
	busyPolls = 3
	// heartbeat keeps proxies from cutting the idle connection of a claim.
	heartbeat = 20 * time.Second
)

var errClaimLost = fault.Transient(errors.New("the connection that held the result's name was lost"))

// claim is an open transaction that has created a node under a uniqueness
// constraint. Another such creation blocks, and since the transaction never
// commits, a killed run leaves neither lock nor node.
type claim struct {
	*client
	name          string
	stopHeartbeat func()
	// intact holds, by run, whether its result was as the run left it when first
	// asked. Finding out visits every node, for which a run that is stopping has no time.
	intact map[string]bool

	mutex sync.Mutex
	// lock is nil once the name is released or lost.
	lock *transaction
}

func (s *store) Lock(ctx context.Context, name string) (storage.Lock, error) {
	claim, err := s.claim(ctx, name)
	if err != nil {
		return nil, err
	}
	return claim, nil
}

func (s *store) claim(ctx context.Context, name string) (*claim, error) {
	if err := checkResultName(name); err != nil {
		return nil, err
	}
	if _, _, err := s.Migrate(ctx); err != nil {
		return nil, err
	}
	lock, err := s.begin(ctx, bolt.AccessModeWrite, bolt.WithTxTimeout(0))
	if err != nil {
		return nil, err
	}
	if err = takeLock(ctx, lock, name); err == nil {
		err = s.failDead(ctx, name)
	}
	if err != nil {
		lock.close()
		return nil, err
	}
	c := &claim{client: s.client, name: name, lock: lock, intact: make(map[string]bool)}
	c.stopHeartbeat = every(context.WithoutCancel(ctx), heartbeat, func(ctx context.Context) { _ = c.verify(ctx) })
	return c, nil
}

// takeLock watches its own attempt from a second connection, because Neo4j can
// only wait for a lock, and a time limit would take a slow server for a busy name.
func takeLock(ctx context.Context, lock *transaction, name string) error {
	attempt, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	polls := 0
	stop := every(ctx, lockPoll, func(ctx context.Context) {
		blocked, err := lock.inspect(ctx, "AND status STARTS WITH 'Blocked' RETURN status")
		if blocked {
			if polls++; polls == busyPolls {
				err = fault.Busy(name)
			}
		}
		if err != nil {
			giveUp(err)
		}
	})
	defer stop()
	err := lock.run(attempt, "CREATE (:GraphdistLock {name: $name})", params{"name": name})
	if err != nil && attempt.Err() != nil && ctx.Err() == nil {
		return context.Cause(attempt)
	}
	return err
}

// every calls tick at intervals until stop is called, which waits for it.
func every(ctx context.Context, interval time.Duration, tick func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(interval):
				tick(ctx)
			}
		}
	})
	return func() {
		cancel()
		running.Wait()
	}
}

// verify fails unless the name is still held.
func (c *claim) verify(ctx context.Context) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.lock == nil {
		return errClaimLost
	}
	err := c.lock.run(ctx, "RETURN 1", nil)
	if err == nil || ctx.Err() != nil {
		return err
	}
	c.lock.close()
	c.lock = nil
	return fmt.Errorf("%w: %s", errClaimLost, err.Error())
}

func (c *claim) Release() error {
	c.stopHeartbeat()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.lock != nil {
		c.lock.close()
		c.lock = nil
	}
	return nil
}
