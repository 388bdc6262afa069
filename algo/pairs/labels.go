package pairs

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/unsuitable"
	"github.com/graphdist/graphdist/algo/labels"
)

const (
	// Seconds to fetch two labels, and to merge each of their entries.
	labelPairSeconds, labelEntrySeconds = 100e-9, 2e-9
	// Building labels seldom costs less than this many single-source searches, or this
	// many bytes for each node. Exact labels of an unweighted graph cost more
	// searches, because a breadth-first search is so quick.
	leastLabelSearches, leastExactHopSearches, leastLabelBytes = 24, 200, 256
	// A run this short is not worth a probe of the labels.
	negligibleSeconds = 0.2
)

// hubLabels builds the labels of package labels, and merges two for each pair.
func hubLabels[W graph.Length]() Method[W] {
	return Method[W]{
		Info: labels.Info(),
		suits: func(j *job[W]) error {
			if j.summer != nil {
				return unsuitable.Because("keeps distances but no paths to add up along")
			}
			if j.opts.Paths {
				return unsuitable.Because("keeps distances but no paths")
			}
			return nil
		},
		estimate: estimateLabels[W],
		prepare: func(ctx context.Context, j *job[W]) (solver[W], error) {
			index, err := labels.Methods[W]()[0].Unstored().Build(ctx, j.graph, j.preprocessingOptions(0.9), math.MaxInt64)
			return func(ctx context.Context, r *round[W]) error {
				return parallel.Ranges(ctx, j.opts.Workers(), len(r.pairs), pairsPerTask, func() func(int, int) error {
					return func(first, end int) error {
						for i := first; i < end; i++ {
							r.upper[i] = index.Distance(r.pairs[i].Source, r.pairs[i].Target)
						}
						r.progress(float64(end-first) / float64(len(r.pairs)))
						return nil
					}
				})
			}, err
		},
	}
}

func estimateLabels[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, error) {
	// Estimating the labels is expensive. Skip it where bidirectional search wins even
	// against the least that labels cost.
	plain, err := estimateBidirectional(ctx, j)
	least := leastLabelSearches * j.searchSeconds()
	if j.promise.IsExact() && !j.graph.Weighted() {
		least = leastExactHopSearches * j.searchSeconds()
	}
	if err != nil || plain.Parallel < max(least, negligibleSeconds) {
		return algo.Cost{Parallel: least + plain.Parallel, Memory: leastLabelBytes * int64(j.graph.Nodes())}, err
	}
	cost, entries, err := labels.Methods[W]()[0].Unstored().Estimate(ctx, j.graph, j.opts)
	perPair := float64(entries) / float64(j.graph.Nodes())
	if !j.graph.Directed() {
		perPair *= 2
	}
	cost.Parallel += float64(j.query.Len()) * (labelPairSeconds + labelEntrySeconds*perPair)
	return cost, err
}
