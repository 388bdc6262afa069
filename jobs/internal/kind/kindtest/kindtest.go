// Package kindtest helps to test that a kind's check catches wrong results.
package kindtest

import (
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// RingOfFive returns a graph that is small enough for the check to sample every
// node, and an output that promises +2.
func RingOfFive() (kind.Simple[int64], *kind.Output) {
	keys := &storage.Keys{Texts: []string{"a", "b", "c", "d", "e"}}
	ring := kind.Simple[int64]{ByNode: kind.ByNode{Nodes: 5}, G: testgraph.Ring(5).Hops(false), Keys: keys}
	return ring, &kind.Output{Promise: algo.Tolerance{Stretch: 1, Additive: 2}}
}

// WantOnlyFirstToPass runs the check on a right answer, and on each of the
// ways to spoil it.
func WantOnlyFirstToPass[T any](t *testing.T, right func() T, verify func(T) error, spoilers map[string]func(T)) {
	t.Helper()
	if err := verify(right()); err != nil {
		t.Errorf("the right answer failed: %v", err)
	}
	for name, spoil := range spoilers {
		answer := right()
		spoil(answer)
		if err := verify(answer); !errors.Is(err, check.ErrBrokenPromise) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
