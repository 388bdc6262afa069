// Package kindtest helps to test that a kind's check catches wrong results.
package kindtest

import (
	"errors"
	"strconv"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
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
	return ring, &kind.Output{Promise: algo.Tolerance{Stretch: 1, Additive: 2}, Budget: check.BudgetFor(0, 0, 0)}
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

// Large returns a workload on g, and an exact output whose check has the time for so
// many whole searches.
func Large(g *graph.Graph[int64], searches float64) (kind.Simple[int64], *kind.Output) {
	keys := &storage.Keys{Texts: make([]string, g.Nodes())}
	for node := range keys.Texts {
		keys.Texts[node] = strconv.Itoa(node)
	}
	budget := check.Budget{Values: check.DefaultValues, Seconds: searches * reference.NetworkOf(g).WholeWork().Seconds()}
	return kind.Simple[int64]{ByNode: kind.ByNode{Nodes: g.Nodes()}, G: g, Keys: keys}, &kind.Output{Promise: algo.Exact(), Budget: budget}
}

// Roads returns a grid of 10,000 nodes with weights, on which far pairs are costly to check.
func Roads() *graph.Graph[int64] {
	return testgraph.Grid(100, 100).WeightsTo100(testgraph.Random(1), false)
}

// Plant adds one to a random one in so many of the values that are eligible.
func Plant(values []int64, oneIn int, eligible func(value int64) bool) {
	random := testgraph.Random(2)
	for i, value := range values {
		if eligible(value) && random.IntN(oneIn) == 0 {
			values[i]++
		}
	}
}

// WantSameSample runs a check on one thread and on five. Both must find the same, in at
// least the default number of values but not in all of them.
func WantSameSample(t *testing.T, total int, verify func(algo.Options) (*check.Stats, error)) {
	t.Helper()
	one, err := verify(algo.Options{Threads: 1})
	five, other := verify(algo.Options{Threads: 5})
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	if *one != *five || one.Values < check.DefaultValues || one.Stored >= int64(total) || one.Stored+one.Extra != one.Values {
		t.Errorf("of %d values, one thread checks %+v and five %+v", total, *one, *five)
	}
}
