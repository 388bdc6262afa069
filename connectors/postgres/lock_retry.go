package postgres

import (
	"context"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/graphdist/graphdist/internal/pgclient"
)

// Every new reader queues behind a request for an exclusive lock, so a request
// is withdrawn quickly, and before the server would look for a deadlock.
const (
	firstLockTimeout = 100 * time.Millisecond
	lastLockTimeout  = 400 * time.Millisecond
	maxLockBackoff   = 5 * time.Second
	maxLockWait      = time.Hour
)

func setLockTimeout(timeout time.Duration) string {
	return fmt.Sprintf("SET LOCAL lock_timeout = %d", timeout.Milliseconds())
}

// retryOnLockTimeout repeats try until it gets its locks. try must run the statement
// that it is given first, and hold no new lock once it has failed.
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
