package jobs

import (
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/reference"
)

// checker holds values to the promise, and records the errors that it sees.
type checker[W graph.Length] struct {
	promise algo.Tolerance
	limit   W
	keys    *connectors.Keys

	seen     Check
	errorSum float64
}

func newChecker[W graph.Length](out *output, opts algo.Options, keys *connectors.Keys) *checker[W] {
	c := &checker[W]{promise: out.promise, limit: algo.Limit[W](opts), keys: keys, seen: Check{MaxStretch: 1}}
	out.outcome.Check = &c.seen
	return c
}

// compare checks the estimate for the given nodes. An infinite estimate stands
// for one that the result leaves out.
func (c *checker[W]) compare(truth, estimate W, nodes ...int32) error {
	infinity := graph.Infinity[W]()
	c.seen.Values++
	if estimate >= infinity {
		// Rounding may put a float64 sum on either side of the limit.
		if tooFar := truth > c.limit || graph.IsReal[W]() && algo.AtMost(c.limit, truth); truth < infinity && !tooFar {
			return c.broken(nodes, "there is no value, but the true one is %v", truth)
		}
		c.seen.Exact++
		return nil
	}
	switch {
	case truth >= infinity:
		return c.broken(nodes, "the value is %v, but there should be none", estimate)
	case !algo.Keeps(c.promise, truth, estimate):
		return c.broken(nodes, "the value is %v, the true one %v, and the promise %v", estimate, truth, c.promise)
	case !algo.AtMost(algo.LowerBound(c.promise, estimate), c.limit):
		return c.broken(nodes, "the value %v is beyond --max-distance", estimate)
	case algo.AtMost(estimate, truth):
		c.seen.Exact++
	default:
		excess := float64(estimate - truth)
		c.errorSum += excess
		c.seen.MaxError = max(c.seen.MaxError, excess)
		if truth > 0 {
			c.seen.MaxStretch = max(c.seen.MaxStretch, float64(estimate)/float64(truth))
		}
	}
	c.seen.MeanError = c.errorSum / float64(c.seen.Values)
	return nil
}

// compareBounds is compare for a value that comes with a lower bound.
func (c *checker[W]) compareBounds(truth, lowerBound, estimate W, nodes ...int32) error {
	if lowerBound < graph.Infinity[W]() && !algo.AtMost(lowerBound, truth) {
		return c.broken(nodes, "the lower bound is %v, but the true value is %v", lowerBound, truth)
	}
	return c.compare(truth, estimate, nodes...)
}

func (c *checker[W]) broken(nodes []int32, format string, args ...any) error {
	keys := make([]string, len(nodes))
	for i, node := range nodes {
		keys[i] = c.keys.Text(node)
	}
	return fmt.Errorf("%w: for %q, %s. This is a fault in graphdist: please report it, and choose another --method meanwhile",
		ErrBrokenPromise, keys, fmt.Sprintf(format, args...))
}

// walk returns a path's length, if it leads along edges from source to target.
func walk[W graph.Length](g *graph.Graph[W], path []int32, source, target int32) (length W, joins bool) {
	length, err := reference.WalkLength(g, path)
	return length, err == nil && len(path) > 0 && path[0] == source && path[len(path)-1] == target
}
