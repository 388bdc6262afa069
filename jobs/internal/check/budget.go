package check

import (
	"cmp"
	"math"

	"github.com/graphdist/graphdist/internal/selection"
)

const (
	// DefaultValues is the least number of values that a run compares, unless --check gives another.
	DefaultValues = 1000
	// timeShare is the check's share of a run.
	timeShare = 0.1
	// leastSeconds is too little to notice, and checks a small result whole.
	leastSeconds = 0.01
	// readingSeconds is about the time to read an edge and build it into the graph.
	readingSeconds = 150e-9
)

// Budget says how far a check goes: until it has both compared Values values and done
// Seconds of counted work on one core, or has compared all.
type Budget struct {
	Values  int64
	Seconds float64
}

// BudgetFor returns the budget of a run that is forecast to compute and write for so many
// seconds on [selection.Threads] threads. Values is 0 for the default.
func BudgetFor(values, edges int64, seconds float64) Budget {
	run := readingSeconds*float64(edges) + seconds
	return Budget{cmp.Or(values, DefaultValues), max(timeShare*run*selection.Threads, leastSeconds)}
}

// Share returns the budget for a part of a result, such as a shard.
func (b Budget) Share(part, whole int64) Budget {
	share := float64(part) / float64(max(whole, 1))
	return Budget{int64(math.Ceil(share * float64(b.Values))), share * b.Seconds}
}

// UnevenShare is [Budget.Share] where the other parts may have no values at all, so that
// this one has to supply the whole number.
func (b Budget) UnevenShare(part, whole int64) Budget {
	return Budget{b.Values, b.Share(part, whole).Seconds}
}

// Time returns a share of the seconds, and asks for no values.
func (b Budget) Time(share float64) Budget { return Budget{Seconds: share * b.Seconds} }
