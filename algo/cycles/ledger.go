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

// ledger holds the bounds on each node's shortest cycle.
type ledger[W graph.Length] struct {
	// mutex guards the rest while searches write to nodes other than their own.
	mutex   sync.Mutex
	lengths []W
	// floors is kept for the leaders. A chain has the same cycles as its leader.
	floors []W
	// witnesses and finders are nil without Paths. Of two equal cycles, the one
	// found from the lower node wins, so the order of the threads does not show.
	witnesses []witness
	finders   []int32

	// storedBytes counts the witnesses against mostBytes, unless that is 0.
	storedBytes atomic.Int64
	mostBytes   int64
}

func newLedger[W graph.Length](core *cyclic.Core[W], opts algo.Options) *ledger[W] {
	nodes := core.Nodes()
	l := &ledger[W]{lengths: slices.Repeat([]W{graph.Infinity[W]()}, nodes), floors: make([]W, nodes), mostBytes: opts.MaxMemory}
	for _, node := range core.Leaders {
		l.floors[node] = core.Floor(node)
	}
	if opts.Paths {
		l.witnesses, l.finders = make([]witness, nodes), make([]int32, nodes)
	}
	return l
}

// improves reports whether a cycle through node, found from finder, beats the one on record.
func (l *ledger[W]) improves(node, finder int32, length W) bool {
	return length < l.lengths[node] || length == l.lengths[node] && l.finders != nil && finder < l.finders[node]
}

func (l *ledger[W]) record(node, finder int32, length W, cycle witness) {
	l.lengths[node] = length
	if l.witnesses != nil {
		l.witnesses[node], l.finders[node] = cycle, finder
	}
}

func (l *ledger[W]) raiseFloor(node int32, floor W) { l.floors[node] = max(l.floors[node], floor) }

// charge counts the nodes of a cycle that will be stored until the run ends. Once
// it has failed, it always does.
func (l *ledger[W]) charge(nodes int) error {
	if stored := l.storedBytes.Add(4 * int64(nodes)); l.mostBytes > 0 && stored > l.mostBytes {
		return fmt.Errorf("%w: the cycles are too long to store; leave out --paths or set --max-distance", algo.ErrMemoryLimit)
	}
	return nil
}

// keep copies a cycle to store it.
func (l *ledger[W]) keep(cycle []int32) ([]int32, error) {
	return slices.Clone(cycle), l.charge(len(cycle))
}

// offerCycle offers a cycle, if there is one, to all of its nodes.
func (r *run[W]) offerCycle(finder int32, cycle []int32) (err error) {
	if len(cycle) == 0 {
		return nil
	}
	length := lengthOf(r.g, cycle)
	var stored witness
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, node := range cycle {
		if !r.improves(node, finder, length) {
			continue
		}
		if r.opts.Paths && stored == nil {
			var kept []int32
			kept, err = r.keep(cycle)
			stored = witnessOf(kept)
		}
		r.record(node, finder, length, stored)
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
