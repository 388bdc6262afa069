package pairs

import (
	"context"
	"iter"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const pairsPerBatch = 1 << 13

// reporter turns the bounds of a round into answers, the same way for every method.
type reporter[W graph.Length] struct {
	*job[W]
	reach *reachability
	// longestEstimate is the longest estimate that a pair within the limit can get.
	longestEstimate W
	batch           Answers[W]
	// batchedNodes counts the nodes on the batch's paths.
	batchedNodes int
	// position is scratch space for cutting the loops out of walks.
	position []int32
}

func newReporter[W graph.Length](j *job[W], reach *reachability) *reporter[W] {
	out := &reporter[W]{job: j, reach: reach, longestEstimate: algo.UpperBound(j.promise, j.limit)}
	if j.opts.Paths {
		out.position = make([]int32, j.graph.Nodes())
	}
	return out
}

// emitRound emits an answer for each pair asked. The round r holds, in the same order,
// only those that needed a search.
func (out *reporter[W]) emitRound(ctx context.Context, r *round[W], asked iter.Seq[Pair], emit func(*Answers[W]) error) error {
	solved := 0
	for pair := range asked {
		switch {
		case solved < len(r.pairs) && pair == r.pairs[solved]:
			out.addSolved(ctx, r, solved)
			solved++
		case pair.Source != pair.Target:
			out.add(pair, Unreachable, graph.Infinity[W](), graph.Infinity[W](), nil)
		case out.limit < 0:
			out.add(pair, TooFar, graph.Infinity[W](), 0, nil)
		default:
			out.add(pair, OK, 0, 0, []int32{pair.Source})
		}
		if len(out.batch.Pairs) == pairsPerBatch || out.batchedNodes >= pathNodesPerBatch {
			if err := out.flush(ctx, emit); err != nil {
				return err
			}
		}
	}
	return out.flush(ctx, emit)
}

func (out *reporter[W]) flush(ctx context.Context, emit func(*Answers[W]) error) error {
	b := &out.batch
	if ctx.Err() != nil || len(b.Pairs) == 0 {
		return context.Cause(ctx)
	}
	err := emit(b)
	clear(b.Paths)
	out.batchedNodes = 0
	*b = Answers[W]{b.Pairs[:0], b.Statuses[:0], b.Distances[:0], b.LowerBounds[:0], b.Paths[:0], b.Sums[:0]}
	return err
}

func (out *reporter[W]) addSolved(ctx context.Context, r *round[W], i int) {
	infinity := graph.Infinity[W]()
	pair, upper := r.pairs[i], r.upper[i]
	if upper >= infinity && (out.limit >= infinity || !out.reach.hasPath(ctx, pair)) {
		out.add(pair, Unreachable, infinity, infinity, nil)
		return
	}
	// An estimate of at most longestEstimate keeps the promise, even if the pair is
	// beyond the limit.
	kept, lower := upper < infinity && upper <= out.longestEstimate, r.lower[i]
	if kept {
		lower = max(lower, algo.LowerBound(out.promise, upper))
	}
	if !out.graph.Weighted() {
		lower = max(lower, 1)
	}
	if !kept || lower > out.limit {
		out.add(pair, TooFar, infinity, max(lower, out.justBeyond()), nil)
		return
	}
	var path []int32
	var sums []int64
	if r.sums != nil {
		path, upper, sums = r.paths[i], r.sums.lengths[i], r.sums.Of(i)
	} else if r.paths != nil {
		path = cutLoops(r.paths[i], out.position)
		if len(path) < len(r.paths[i]) {
			upper = min(upper, walkLength(out.graph, path))
		}
	}
	out.add(pair, OK, upper, min(lower, upper), path, sums...)
}

// justBeyond returns the lower bound of a pair that is only known to be too far.
func (out *reporter[W]) justBeyond() W {
	if graph.IsReal[W]() {
		return max(W(*out.opts.MaxDistance), 0)
	}
	return max(out.limit+1, 0)
}

func (out *reporter[W]) add(pair Pair, status Status, distance, lower W, path []int32, sums ...int64) {
	b := &out.batch
	b.Pairs, b.Statuses = append(b.Pairs, pair), append(b.Statuses, status)
	b.Distances, b.LowerBounds = append(b.Distances, distance), append(b.LowerBounds, lower)
	if out.opts.Paths {
		b.Paths, out.batchedNodes = append(b.Paths, path), out.batchedNodes+len(path)
	}
	if out.summer != nil {
		out.addSums(sums)
	}
}

// cutLoops turns a walk into a simple path, in place. Walks can have loops: a detour
// through a pivot often comes back the way it went, and a shortest walk may go round a
// cycle of length zero. position is scratch space for each node.
func cutLoops(walk, position []int32) []int32 {
	path := walk[:0]
	for _, node := range walk {
		if at := int(position[node]); at < len(path) && path[at] == node {
			path = path[:at+1]
			continue
		}
		position[node] = int32(len(path))
		path = append(path, node)
	}
	return path
}

func walkLength[W graph.Length](g *graph.Graph[W], walk []int32) (length W) {
	for i := 1; i < len(walk); i++ {
		weight, _ := g.Weight(walk[i-1], walk[i])
		length += weight
	}
	return length
}
