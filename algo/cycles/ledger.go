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

	storedBytes atomic.Int64
}

func newLedger[W graph.Length](core *cyclic.Core[W], paths bool) *ledger[W] {
	nodes := core.Nodes()
	l := &ledger[W]{lengths: slices.Repeat([]W{graph.Infinity[W]()}, nodes), floors: make([]W, nodes)}
	for _, node := range core.Leaders {
		l.floors[node] = core.Floor(node)
	}
	if paths {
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

// keep copies a cycle that will be stored until the run ends, within the memory limit.
func (r *run[W]) keep(cycle []int32) ([]int32, error) {
	if stored := r.storedBytes.Add(4 * int64(len(cycle))); r.opts.MaxMemory > 0 && stored > r.opts.MaxMemory {
		return nil, fmt.Errorf("%w: the cycles are too long to store; leave out --paths or set --max-distance", algo.ErrMemoryLimit)
	}
	return slices.Clone(cycle), nil
}
