package prepared

import (
	"context"
	"slices"
	"sync"
)

// Trial is a probe that would settle a doubtful forecast, but takes too long to be made for
// every job. It gives up after about so many seconds of counted work, and reports whether it
// has called [Learn].
type Trial func(ctx context.Context, seconds float64) (learnt bool, err error)

type trials struct {
	mutex   sync.Mutex
	keys    []any
	waiting []Trial
}

// Offer leaves a trial for [Try], unless one with this key was offered before.
func Offer(s *Set, key any, trial Trial) {
	if s == nil {
		return
	}
	s.trials.mutex.Lock()
	defer s.trials.mutex.Unlock()
	if !slices.Contains(s.trials.keys, key) {
		s.trials.keys, s.trials.waiting = append(s.trials.keys, key), append(s.trials.waiting, trial)
	}
}

// Try makes the offered trials, which share the given seconds. If it reports true, estimates
// are worth repeating.
func Try(ctx context.Context, s *Set, seconds float64) (learnt bool, err error) {
	waiting := s.trials.take()
	for _, trial := range waiting {
		succeeded, err := trial(ctx, seconds/float64(len(waiting)))
		if err != nil {
			return false, err
		}
		learnt = learnt || succeeded
	}
	return learnt, nil
}

func (t *trials) take() (waiting []Trial) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	waiting, t.waiting = t.waiting, nil
	return waiting
}
