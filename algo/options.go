package algo

import (
	"errors"
	"runtime"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
)

// ErrMemoryLimit means that a method stopped because it would have outgrown
// [Options.MaxMemory].
var ErrMemoryLimit = errors.New("the method outgrew its memory limit")

// Options steer one run of a method. The zero value runs it at its tightest
// promise on all cores. Threads never changes a result.
type Options struct {
	// Tolerance is the error accepted; nil asks for the tightest promise.
	Tolerance *Tolerance
	// MaxDistance, if set, leaves out the distances that are certain to be longer. A
	// true distance within it is never left out, so an approximate value may exceed it
	// by the promised error.
	MaxDistance *float64
	// Paths asks for the node sequence of each path or cycle.
	Paths bool
	// Sums, if set, asks for sums along each path.
	Sums *Sums
	// Threads is the number of workers; 0 means one for each core.
	Threads int
	// Seed fixes every random choice.
	Seed uint64
	// MaxMemory, if not 0, limits the bytes that a method's data structures may grow
	// to.
	MaxMemory int64
	// Prepared, if set, spares later estimates and the run the work that an
	// estimate has done. It never changes a result.
	Prepared *Prepared
	// Shard, if set, asks for only a part of the result.
	//
	// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
	Shard *Shard
	// Progress, if set, is called with each further share of the work that is done.
	// The shares add up to about 1. Several goroutines may call it at once.
	Progress func(share float64)
}

// Prepared holds what estimates have worked out about a graph. Pass the same
// one to each estimate of a job and then to its run, which may empty it. The zero
// value is ready for use.
type Prepared = prepared.Set

// Workers returns the number of threads to use.
func (o Options) Workers() int {
	if o.Threads > 0 {
		return o.Threads
	}
	return runtime.GOMAXPROCS(0)
}

// Report passes a finished share of the work to Progress.
func (o Options) Report(share float64) {
	if o.Progress != nil {
		o.Progress(share)
	}
}

// Limit returns the longest true distance that a run must report, or infinity.
func Limit[W graph.Length](o Options) W {
	infinity := graph.Infinity[W]()
	if o.MaxDistance == nil || *o.MaxDistance >= float64(infinity) {
		return infinity
	}
	// A path of 0.1 + 0.2 is within 0.3, whichever way the sum was rounded.
	if graph.IsReal[W]() {
		return W(*o.MaxDistance * (1 + roundingSlack/1000))
	}
	return W(*o.MaxDistance)
}
