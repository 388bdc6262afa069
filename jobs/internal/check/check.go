// Package check compares a sample of a result with plain reference searches,
// which share no code with the methods.
package check

import (
	"errors"
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/storage"
)

// ErrBrokenPromise means that the check found a wrong value.
var ErrBrokenPromise = errors.New("the result failed its check and was not published")

// Stats records the errors that a check has seen. It has the fields of jobs.Check.
type Stats struct {
	Values, Exact                   int64
	MeanError, MaxError, MaxStretch float64
	// Total may stay 0 for a result that has one value in each row.
	Stored, Total, Extra, Searches, Asked int64
}

// Merge adds the errors that another part of the result had.
func (s *Stats) Merge(part *Stats) {
	if values := s.Values + part.Values; values > 0 {
		s.MeanError = (s.MeanError*float64(s.Values) + part.MeanError*float64(part.Values)) / float64(values)
	}
	s.Values, s.Exact = s.Values+part.Values, s.Exact+part.Exact
	s.Stored, s.Total, s.Extra = s.Stored+part.Stored, s.Total+part.Total, s.Extra+part.Extra
	s.Searches, s.Asked = s.Searches+part.Searches, max(s.Asked, part.Asked)
	s.MaxError, s.MaxStretch = max(s.MaxError, part.MaxError), max(s.MaxStretch, part.MaxStretch)
}

// Checker holds values to a promise.
type Checker[W graph.Length] struct {
	// Limit is the longest true value that the result must have.
	Limit W
	// Budget is for the whole result, of which a shard takes its share.
	Budget Budget
	Seen   Stats

	opts     algo.Options
	promise  algo.Tolerance
	keys     *storage.Keys
	errorSum float64
}

// New returns a checker for a run with these options. The keys are for its errors.
func New[W graph.Length](promise algo.Tolerance, budget Budget, opts algo.Options, keys *storage.Keys) *Checker[W] {
	return &Checker[W]{Limit: algo.Limit[W](opts), Budget: budget, Seen: Stats{MaxStretch: 1, Asked: budget.Values}, opts: opts, promise: promise, keys: keys}
}

// Horizon returns the longest true value that the result may have. A reference search
// need not look further.
func (c *Checker[W]) Horizon() W { return Beyond(algo.UpperBound(c.promise, c.Limit)) }

// Beyond returns a length that no rounding of the given one exceeds.
func Beyond[W graph.Length](length W) W {
	if length >= graph.Infinity[W]() {
		return length
	}
	return min(length+W(1e-8*float64(length)), graph.Infinity[W]())
}

// CountExact counts stored values that the caller has found to be right.
func (c *Checker[W]) CountExact(values int64) {
	c.Seen.Values, c.Seen.Stored, c.Seen.Exact = c.Seen.Values+values, c.Seen.Stored+values, c.Seen.Exact+values
	c.Seen.MeanError = c.errorSum / float64(max(c.Seen.Values, 1))
}

// Uncounted returns a checker of the same promise whose findings are dropped. It is for
// values that have been counted before, and for pairs that should have none.
func (c *Checker[W]) Uncounted() *Checker[W] { return new(*c) }

// Compare checks the estimate for the given nodes. An infinite estimate stands
// for one that the result leaves out.
func (c *Checker[W]) Compare(truth, estimate W, nodes ...int32) error {
	infinity := graph.Infinity[W]()
	if estimate >= infinity {
		// Rounding may put a float64 sum on either side of the limit.
		if tooFar := truth > c.Limit || graph.IsReal[W]() && algo.AtMost(c.Limit, truth); truth < infinity && !tooFar {
			return c.Broken(nodes, "there is no value, but the true one is %v", truth)
		}
		c.CountExact(1)
		return nil
	}
	c.Seen.Values++
	c.Seen.Stored++
	switch {
	case truth >= infinity:
		return c.Broken(nodes, "the value is %v, but there should be none", estimate)
	case !algo.Keeps(c.promise, truth, estimate):
		return c.Broken(nodes, "the value is %v, the true one %v, and the promise %v", estimate, truth, c.promise)
	case !algo.AtMost(algo.LowerBound(c.promise, estimate), c.Limit):
		return c.Broken(nodes, "the value %v is beyond --max-distance", estimate)
	case algo.AtMost(estimate, truth):
		c.Seen.Exact++
	default:
		excess := float64(estimate - truth)
		c.errorSum += excess
		c.Seen.MaxError = max(c.Seen.MaxError, excess)
		if truth > 0 {
			c.Seen.MaxStretch = max(c.Seen.MaxStretch, float64(estimate)/float64(truth))
		}
	}
	c.Seen.MeanError = c.errorSum / float64(c.Seen.Values)
	return nil
}

// CompareBounds is [Checker.Compare] for a value that comes with a lower bound.
func (c *Checker[W]) CompareBounds(truth, lowerBound, estimate W, nodes ...int32) error {
	if lowerBound < graph.Infinity[W]() && !algo.AtMost(lowerBound, truth) {
		return c.Broken(nodes, "the lower bound is %v, but the true value is %v", lowerBound, truth)
	}
	return c.Compare(truth, estimate, nodes...)
}

// Broken returns an [ErrBrokenPromise] about the given nodes.
func (c *Checker[W]) Broken(nodes []int32, format string, args ...any) error {
	keys := make([]string, len(nodes))
	for i, node := range nodes {
		keys[i] = c.keys.Text(node)
	}
	return fmt.Errorf("%w: for %q, %s. This is a fault in graphdist: please report it, and choose another --method meanwhile",
		ErrBrokenPromise, keys, fmt.Sprintf(format, args...))
}

// Walk returns a path's length, if it leads along edges from source to target.
func Walk[W graph.Length](g *graph.Graph[W], path []int32, source, target int32) (length W, joins bool) {
	length, err := reference.WalkLength(g, path)
	return length, err == nil && len(path) > 0 && path[0] == source && path[len(path)-1] == target
}
