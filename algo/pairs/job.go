package pairs

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const (
	// A query is solved in rounds, which keeps memory flat. Only pairs of one
	// round can share a search, so rounds are large.
	pairsPerRound = 1 << 22
	realsPerRound = 1 << 18
	pathsPerRound = 1 << 16
)

// job is a query that a method has accepted, with all that is needed to answer it.
type job[W graph.Length] struct {
	graph   *graph.Graph[W]
	query   Query
	opts    algo.Options
	promise algo.Tolerance
	limit   W
	tuning  tuning
	// summer is nil unless the job has sums.
	summer *summer[W]
	// pathNodes is the mean number of nodes on a path, if paths are wanted.
	pathNodes float64
	// cuts says where a shard may begin and end. The method's prepare function sets
	// it.
	cuts shardCuts
	// preprocessingShare is the share of the progress that preprocessing reports.
	preprocessingShare float64
}

// A solver sets the lower and upper bounds of a round's pairs. Every bound must be
// valid. For a pair within the job's limit, the upper bound must also be finite and
// keep the promise.
type solver[W graph.Length] func(context.Context, *round[W]) error

func pairsPerRoundOf[W graph.Length](opts algo.Options) int64 {
	switch {
	case opts.Paths, opts.Sums != nil:
		return pathsPerRound
	case graph.IsReal[W]():
		return realsPerRound
	}
	return pairsPerRound
}

func (j *job[W]) roundSize() int64 {
	size := pairsPerRoundOf[W](j.opts)
	// Halving keeps a shard of the usual rounds a whole number of these.
	for size > fewestPerRound && float64(size)*j.pathNodes > pathNodesPerRound {
		size /= 2
	}
	return min(cmp.Or(int64(j.tuning.roundSize), size), j.query.Len())
}

func (j *job[W]) rounds() float64 { return float64((j.query.Len()-1)/j.roundSize() + 1) }

func (j *job[W]) random() *rand.Rand { return rand.New(rand.NewPCG(j.opts.Seed, 0x7061697273)) }

// onSubgraph returns the job of finding the same pairs in a subgraph, such as a
// spanner. The bound says how much longer distances can be there, and the job's limit
// grows to match.
func (j *job[W]) onSubgraph(subgraph *graph.Graph[W], bound algo.Tolerance) *job[W] {
	sub := *j
	sub.graph, sub.limit = subgraph, algo.UpperBound(bound, j.limit)
	return &sub
}

// preprocessingOptions returns the options for a step of preprocessing, whose progress
// counts as the given share of the job's.
func (j *job[W]) preprocessingOptions(share float64) algo.Options {
	j.preprocessingShare += share
	opts := j.opts
	opts.Progress = func(done float64) { j.opts.Report(done * share) }
	return opts
}
