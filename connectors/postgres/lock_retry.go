package postgres

import (
	"context"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/graphdist/graphdist/internal/pgclient"
)

// While a request for an exclusive lock waits, every new reader queues behind it. So
// the lock timeout is short, and the request is retried after a pause. The timeout
// also ends before the server would check for a deadlock.
const (
	firstLockTimeout = 100 * time.Millisecond
	lastLockTimeout  = 400 * time.Millisecond
	maxLockBackoff   = 5 * time.Second
	maxLockWait      = time.Hour
)

func setLockTimeout(timeout time.Duration) string {
	return fmt.Sprintf("SET LOCAL lock_timeout = %d", timeout.Milliseconds())
}

// retryOnLockTimeout calls try until it no longer fails with a lock timeout or a
// deadlock, for up to maxLockWait. try must first execute setTimeout, which sets the
// lock timeout. If it fails, it must release the locks that it took.
func retryOnLockTimeout(ctx context.Context, name resultName, try func(setTimeout string) error) error {
	pauses := backoff.NewExponentialBackOff()
	pauses.InitialInterval, pauses.MaxInterval = firstLockTimeout, maxLockBackoff
	timeout := firstLockTimeout
	_, err := backoff.Retry(ctx, func() (struct{}, error) {
		err := try(setLockTimeout(timeout))
		timeout = min(timeout+firstLockTimeout, lastLockTimeout)
		if err != nil && !pgclient.HasState(err, pgclient.LockNotAvailable, pgclient.Deadlock) {
			err = backoff.Permanent(err)
		}
		return struct{}{}, err
	}, backoff.WithBackOff(pauses), backoff.WithMaxElapsedTime(maxLockWait))
	if pgclient.HasState(err, pgclient.LockNotAvailable) {
		return fmt.Errorf("other transactions kept %q in use for %v; look for one that is left open in pg_stat_activity: %w", name, maxLockWait, err)
	}
	return err
}
