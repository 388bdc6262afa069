package pairs

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

const (
	// A few whole searches give the far pairs, and many short ones the near pairs.
	fewestFarSources, mostFarSources, farTargets = 2, 8, 128
	nearSources, nearTargets, smallestBall       = 64, 12, 64
)

// extras are pairs that the method answers along with the list, only for the check. One
// search gives the truth for many of them, while each far pair of a list needs its own.
//
// They can change which of two equal paths a method finds. So they depend only on the
// graph, the list and the seed, and not on the check's budget or the shard.
type extras[W graph.Length] struct {
	// extended is the list followed by the extra pairs.
	extended []pairs.Pair
	truths   map[pairs.Pair]W
	// seconds is the counted work of finding them.
	seconds float64
}

func (w *workload[W]) drawExtras(ctx context.Context, checker *check.Checker[W], seed uint64) (*extras[W], error) {
	if known := w.extras.Load(); known != nil {
		return known, nil
	}
	list, network := w.query.Pairs, w.Network()
	e := &extras[W]{extended: slices.Clip(list), truths: map[pairs.Pair]W{}}
	far, pilot := farSources(network, list, checker.Limit, seed)
	if e.seconds = pilot.Seconds(); far == 0 {
		w.extras.Store(e)
		return e, nil
	}
	sampler, rowAt := check.NewDistanceSampler(checker, network), check.Shuffled(seed, len(list))
	err := sampler.InOrder(ctx, check.Budget{Values: math.MaxInt32}, far+nearSources, func(search *reference.Search[W], i int) func() error {
		ball, wanted := network.Nodes(), farTargets
		if i >= far {
			ball, wanted = max(ball/((i-far+2)*(i-far+2)), smallestBall), nearTargets
		}
		search.Horizon = checker.Limit
		source := list[rowAt(i)].Source
		found := slices.DeleteFunc(search.Settle(source, false, ball)[1:], func(node int32) bool { return int(node) >= w.Nodes })
		wanted = min(wanted, len(found))
		targets, truths := make([]int32, wanted), make([]W, wanted)
		for k := range targets {
			targets[k] = found[(k+1)*len(found)/wanted-1]
			truths[k] = search.Distances()[targets[k]]
		}
		return func() error {
			for k, target := range targets {
				e.add(list, pairs.Pair{Source: source, Target: target}, truths[k])
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	e.seconds += sampler.Spent()
	w.extras.Store(e)
	return e, nil
}

// add passes over a pair that is asked anyway. The list is in rising order.
func (e *extras[W]) add(list []pairs.Pair, pair pairs.Pair, truth W) {
	_, listed := slices.BinarySearchFunc(list, pair, func(a, b pairs.Pair) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	if _, known := e.truths[pair]; !listed && !known {
		e.extended, e.truths[pair] = append(e.extended, pair), truth
	}
}

// farSources tries a few of the list's pairs, and returns how many whole searches the extra
// pairs deserve. That is none if enough of the list itself is about as cheap to check.
func farSources[W graph.Length](network *reference.Network[W], list []pairs.Pair, limit W, seed uint64) (sources int, work time.Duration) {
	const mostTries, negligible = 16, 20 * time.Millisecond
	search, rowAt, whole, tried := network.NewSearch(), check.Shuffled(seed, len(list)), network.WholeWork(), 0
	for search.Horizon = limit; tried < min(len(list), mostTries) && search.Work() <= whole/8; tried++ {
		search.Between(list[rowAt(tried)].Source, list[rowAt(tried)].Target)
	}
	perPair := search.Work() / time.Duration(max(tried, 1))
	if perPair*time.Duration(min(len(list), check.DefaultValues)) <= max(mostFarSources*whole, negligible) {
		return 0, search.Work()
	}
	// A method takes either as long as plain searches would, or long enough to preprocess.
	const searchesPerSource = 50
	return int(min(max(float64(perPair)*float64(len(list))/float64(whole)/searchesPerSource, fewestFarSources), mostFarSources)), search.Work()
}
