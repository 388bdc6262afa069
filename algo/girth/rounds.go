package girth

import (
	"context"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// candidate is a cycle and its length. If the cycle is nil, the length is only a
// bound to beat.
type candidate[W graph.Length] struct {
	length W
	cycle  []int32
}

// searcher looks from a node for a cycle shorter than toBeat. The cycle that it
// returns, if any, is valid until its next call.
type searcher[W graph.Length] func(node int32, toBeat W) candidate[W]

const (
	longestRound = 1 << 14
	nodesPerTask = 64
)

// inRounds searches from every representative, since every cycle passes one. It
// stops early once the best cycle is no longer than enough.
//
// The searches run in parallel, in rounds that double in size. The length to beat
// changes only between rounds, so the result does not depend on the order of the
// threads.
func (t task[W]) inRounds(ctx context.Context, best candidate[W], enough W, newSearcher func() searcher[W]) (candidate[W], error) {
	representatives := t.core.Representatives
	searchers := make([]searcher[W], min(t.opts.Workers(), len(representatives)))
	for i := range searchers {
		searchers[i] = newSearcher()
	}
	for size := 1; len(representatives) > 0 && best.length > enough; size = min(2*size, longestRound) {
		round := representatives[:min(size, len(representatives))]
		representatives = representatives[len(round):]
		var err error
		if best, err = bestOfRound(ctx, round, best, searchers); err != nil {
			return best, err
		}
		t.opts.Report(float64(len(round)) / float64(len(t.core.Representatives)))
	}
	t.opts.Report(float64(len(representatives)) / float64(len(t.core.Representatives)))
	return best, nil
}

// bestOfRound searches from the nodes, and returns the best cycle so far. Of
// equally long cycles that it finds, it takes the one from the lowest node.
func bestOfRound[W graph.Length](ctx context.Context, nodes []int32, best candidate[W], searchers []searcher[W]) (candidate[W], error) {
	var mutex sync.Mutex
	toBeat, foundFrom, idle := best.length, int32(-1), searchers
	err := parallel.Ranges(ctx, len(searchers), len(nodes), nodesPerTask, func() func(first, end int) error {
		mutex.Lock()
		defer mutex.Unlock()
		search := idle[0]
		idle = idle[1:]
		return func(first, end int) error {
			for _, node := range nodes[first:end] {
				seen := search(node, toBeat)
				if ctx.Err() != nil {
					return context.Cause(ctx)
				}
				if seen.length < toBeat {
					mutex.Lock()
					if seen.length < best.length || seen.length == best.length && node < foundFrom {
						best, foundFrom = candidate[W]{seen.length, slices.Clone(seen.cycle)}, node
					}
					mutex.Unlock()
				}
			}
			return nil
		}
	})
	return best, err
}
