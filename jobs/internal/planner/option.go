package planner

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// storageSecondsPerByte weighs a gigabyte that stays as a second of work.
const storageSecondsPerByte = 1e-9

// option is a strategy at one tolerance, with the planner's findings.
type option struct {
	kind.Strategy
	// want is the tolerance to run it with, and promise what it then keeps.
	want    *algo.Tolerance
	promise algo.Tolerance
	// compute is the time on the job's threads, and write that of storing the
	// result. price is what options are compared by, and counts the space too.
	compute, write, price float64
	// parallel is the work, in seconds of one core, that shards could share.
	parallel float64
	// work is that of the method alone, in seconds of one core. It is 0 until that is probed.
	work          float64
	memory, bytes int64
	maxItems      int64
	// values is at least the number of the result's values.
	values int64
	// unsuitable says why the method cannot serve at all; excess, which limit
	// it would pass; lost, why it fits but was not chosen.
	unsuitable, excess, lost string
}

func (o *option) fits() bool { return o.unsuitable == "" && o.excess == "" }

func (o *option) storagePrice() float64 {
	if o.IgnoresStorage {
		return 0
	}
	return o.write + storageSecondsPerByte*float64(o.bytes)
}

func (o *option) Seconds() float64 { return o.price }

// Rank orders options of about the same cost: exact ones first, and among
// equals those that list their pairs, which serve every query quickly.
func (o *option) Rank() int {
	rank := 0
	if !o.promise.IsExact() {
		rank += 2
	}
	if o.Layout == storage.LabelsLayout {
		rank++
	}
	return rank
}
