package pairs

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// A query is solved in rounds, which keeps memory flat. Only pairs of one
	// round can share a search, so rounds are large.
	pairsPerRound = 1 << 22
	pathsPerRound = 1 << 16
	pairsPerBatch = 1 << 13
	pairsPerTask  = 128
)

// job is one admitted query.
type job[W graph.Length] struct {
	graph   *graph.Graph[W]
	query   Query
	opts    algo.Options
	promise algo.Tolerance
	limit   W
	tuning  tuning
	// prepared is the share of the progress that preprocessing has reported.
	prepared float64
}

// A solver fills in a round. It may leave a pair's upper bound infinite only if
// it is certain that no path within the job's limit exists.
type solver[W graph.Length] func(context.Context, *round[W]) error

// round holds pairs with two different ends, and the bounds found so far. On an
// undirected graph, the ends are connected.
type round[W graph.Length] struct {
	pairs        []Pair
	upper, lower []W
	// paths, if wanted, holds a walk of length upper for each pair.
	paths [][]int32
	// report takes a further finished share of this round.
	report func(share float64)
}

func (j *job[W]) roundSize() int64 {
	size := pairsPerRound
	if j.opts.Paths {
		size = pathsPerRound
	}
	return min(int64(cmp.Or(j.tuning.roundSize, size)), j.query.Len())
}

func (j *job[W]) rounds() float64 { return float64((j.query.Len()-1)/j.roundSize() + 1) }

func (j *job[W]) random() *rand.Rand { return rand.New(rand.NewPCG(j.opts.Seed, 0x7061697273)) }

// preparing returns options for preprocessing that takes this share of the progress.
func (j *job[W]) preparing(share float64) algo.Options {
	j.prepared += share
	opts := j.opts
	opts.Progress = func(done float64) { j.opts.Report(done * share) }
	return opts
}

func (j *job[W]) answer(ctx context.Context, solve solver[W], emit func(*Answers[W]) error) error {
	total, size := j.query.Len(), j.roundSize()
	out := newReporter(j)
	r := &round[W]{pairs: make([]Pair, 0, size)}
	for first := int64(0); first < total; first += size {
		end := min(first+size, total)
		share := (1 - j.prepared) * float64(end-first) / float64(total)
		r.report = func(done float64) { j.opts.Report(done * share) }
		r.pairs = r.pairs[:0]
		for i := first; i < end; i++ {
			if pair := j.query.at(i); out.isOpen(pair) {
				r.pairs = append(r.pairs, pair)
			}
		}
		r.clearBounds(j.opts.Paths)
		if len(r.pairs) == 0 {
			r.report(1)
		} else if err := solve(ctx, r); err != nil {
			return err
		}
		if err := out.emitRound(ctx, r, first, end, emit); err != nil {
			return err
		}
	}
	return nil
}

func (r *round[W]) clearBounds(withPaths bool) {
	count := len(r.pairs)
	r.upper, r.lower = slices.Grow(r.upper[:0], count)[:count], slices.Grow(r.lower[:0], count)[:count]
	for i := range r.upper {
		r.upper[i], r.lower[i] = graph.Infinity[W](), 0
	}
	if withPaths {
		r.paths = make([][]int32, count)
	}
}

// eachPair spreads the round's pairs over workers, as the given share of its progress.
func (r *round[W]) eachPair(ctx context.Context, workers int, share float64, newWorker func() func(i int)) error {
	return parallel.Ranges(ctx, workers, len(r.pairs), pairsPerTask, func() func(int, int) error {
		work := newWorker()
		return func(first, end int) error {
			for i := first; i < end && ctx.Err() == nil; i++ {
				work(i)
			}
			r.report(share * float64(end-first) / float64(len(r.pairs)))
			return context.Cause(ctx)
		}
	})
}
