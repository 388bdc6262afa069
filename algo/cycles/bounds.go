package cycles

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
)

// witness returns the cycle that proves an upper bound, starting at any of its
// nodes. Callers must not change the slice.
type witness func() []int32

func witnessOf(cycle []int32) witness { return func() []int32 { return cycle } }

// cycleBounds holds an upper and a lower bound on the shortest cycle through each
// node of the core. An upper bound is the length of the best cycle found so far.
type cycleBounds[W graph.Length] struct {
	// mutex guards the rest while searches write to nodes other than their own.
	mutex       sync.Mutex
	upperBounds []W
	// lowerBounds is only kept up for the representatives. The other nodes of a
	// chain lie on the same cycles as theirs.
	lowerBounds []W
	// witnesses holds each node's best cycle, and foundFrom the source of the
	// search that found it. Both are nil without Paths. Of two equally long cycles,
	// the one from the lower source wins, so the result does not depend on the
	// order of the threads.
	witnesses []witness
	foundFrom []int32

	// storedBytes is the memory of the stored cycles. It may not pass mostBytes,
	// unless that is 0.
	storedBytes atomic.Int64
	mostBytes   int64
}

func newCycleBounds[W graph.Length](core *cyclic.Core[W], opts algo.Options) *cycleBounds[W] {
	nodes := core.Nodes()
	b := &cycleBounds[W]{upperBounds: slices.Repeat([]W{graph.Infinity[W]()}, nodes), lowerBounds: make([]W, nodes), mostBytes: opts.MaxMemory}
	for _, node := range core.Representatives {
		b.lowerBounds[node] = core.LowerBound(node)
	}
	if opts.Paths {
		b.witnesses, b.foundFrom = make([]witness, nodes), make([]int32, nodes)
	}
	return b
}

// improves reports whether a cycle through node, found by the search from source,
// is better than the recorded one.
func (b *cycleBounds[W]) improves(node, source int32, length W) bool {
	return length < b.upperBounds[node] || length == b.upperBounds[node] && b.foundFrom != nil && source < b.foundFrom[node]
}

func (b *cycleBounds[W]) record(node, source int32, length W, cycle witness) {
	b.upperBounds[node] = length
	if b.witnesses != nil {
		b.witnesses[node], b.foundFrom[node] = cycle, source
	}
}

func (b *cycleBounds[W]) raiseLowerBound(node int32, lowerBound W) {
	b.lowerBounds[node] = max(b.lowerBounds[node], lowerBound)
}

// countStored adds a cycle of that many nodes to the memory in use, and fails if
// that passes the limit. Cycles stay until the run ends, so once it has failed, it
// always does.
func (b *cycleBounds[W]) countStored(nodes int) error {
	if stored := b.storedBytes.Add(4 * int64(nodes)); b.mostBytes > 0 && stored > b.mostBytes {
		return fmt.Errorf("%w: the cycles are too long to store; leave out --paths or set --max-distance", algo.ErrMemoryLimit)
	}
	return nil
}

// storeCycle returns a copy of a cycle, and counts it towards the memory limit.
func (b *cycleBounds[W]) storeCycle(cycle []int32) ([]int32, error) {
	return slices.Clone(cycle), b.countStored(len(cycle))
}

// recordCycle records a cycle for each of its nodes whose upper bound it improves.
// The cycle may be empty.
func (r *run[W]) recordCycle(source int32, cycle []int32) (err error) {
	if len(cycle) == 0 {
		return nil
	}
	length := lengthOf(r.g, cycle)
	var stored witness
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, node := range cycle {
		if !r.improves(node, source, length) {
			continue
		}
		if r.opts.Paths && stored == nil {
			var kept []int32
			kept, err = r.storeCycle(cycle)
			stored = witnessOf(kept)
		}
		r.record(node, source, length, stored)
	}
	return err
}

func lengthOf[W graph.Length](g *graph.Graph[W], cycle []int32) (length W) {
	if !g.Weighted() {
		return W(len(cycle))
	}
	for i, node := range cycle {
		weight, _ := g.Weight(node, cycle[(i+1)%len(cycle)])
		length += weight
	}
	return length
}
