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

// witness returns a cycle, starting at any of its nodes. Callers must not change it.
type witness func() []int32

func witnessOf(cycle []int32) witness { return func() []int32 { return cycle } }

// cycleBounds holds the bounds on each node's shortest cycle.
type cycleBounds[W graph.Length] struct {
	// mutex guards the rest while searches write to nodes other than their own.
	mutex       sync.Mutex
	upperBounds []W
	// lowerBounds is kept for the leaders. A chain has the same cycles as its leader.
	lowerBounds []W
	// witnesses and finders are nil without Paths. Of two equal cycles, the one
	// found from the lower node wins, so the order of the threads does not show.
	witnesses []witness
	foundFrom []int32

	// storedBytes counts the witnesses against mostBytes, unless that is 0.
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

// improves reports whether a cycle through node, found from finder, beats the one on record.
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

// countStored counts the nodes of a cycle that will be stored until the run ends. Once
// it has failed, it always does.
func (b *cycleBounds[W]) countStored(nodes int) error {
	if stored := b.storedBytes.Add(4 * int64(nodes)); b.mostBytes > 0 && stored > b.mostBytes {
		return fmt.Errorf("%w: the cycles are too long to store; leave out --paths or set --max-distance", algo.ErrMemoryLimit)
	}
	return nil
}

// storeCycle copies a cycle to store it.
func (b *cycleBounds[W]) storeCycle(cycle []int32) ([]int32, error) {
	return slices.Clone(cycle), b.countStored(len(cycle))
}

// offerCycle offers a cycle, if there is one, to all of its nodes.
func (r *run[W]) offerCycle(source int32, cycle []int32) (err error) {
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
