package parallel_test

import (
	"context"
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo/internal/parallel"
)

func TestDetachReturnsTheStepsResult(t *testing.T) {
	failure := errors.New("the step failed")
	if value, err := parallel.Detach(t.Context(), 1<<30, func() (int, error) { return 7, failure }); value != 7 || !errors.Is(err, failure) {
		t.Errorf("got %d and %v", value, err)
	}
}

func TestDetachDoesNotWaitOnceTheContextHasEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := parallel.Detach(ctx, 1<<30, func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 0, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
