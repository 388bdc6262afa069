package pairs

// A shard is a range of positions in the query, but its bounds are moved so that pairs
// that share a search stay together. The shards then do exactly the searches of a
// whole run. So they find the same paths, round their sums in the same way, and
// together take no longer.

import (
	"context"
	"iter"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// shardCuts says where a solver's work may be cut into shards.
type shardCuts uint8

const (
	// betweenRounds is for solvers that search each pivot once for a whole round.
	betweenRounds shardCuts = iota
	// betweenGroups is for solvers that search once for all the pairs that share an
	// end. A shard's positions then refer to the round's pairs sorted by group.
	betweenGroups
	// anywhere is for solvers whose pairs do not depend on each other.
	anywhere
)

// session is a job whose preprocessing is done. A cluster worker keeps it from one
// shard to the next.
type session[W graph.Length] struct {
	*job[W]
	solve solver[W]
	reach *reachability
	// grouped is the round that a shard was last cut from.
	grouped *groupedRound
}

// groupedRound holds the pairs of the round that starts at position first, grouped by
// shared end. Its items are positions relative to first.
type groupedRound struct {
	first int64
	ends  *endCounts
	groups
}

func (m Method[W]) newSession(ctx context.Context, j *job[W]) (*session[W], error) {
	if err := j.query.validate(j.graph.Nodes()); err != nil {
		return nil, err
	}
	reach, err := j.reachability(ctx)
	if err != nil {
		return nil, err
	}
	if err := j.probePaths(ctx); err != nil {
		return nil, err
	}
	solve, err := m.prepare(ctx, j)
	return &session[W]{job: j, solve: solve, reach: reach}, err
}

// answer solves the query round by round, and emits the answers. It takes the shard
// and the progress callback from opts, since those change from shard to shard, and all
// other options from the job.
func (s *session[W]) answer(ctx context.Context, opts algo.Options, emit func(*Answers[W]) error) error {
	total, size := s.query.Len(), s.roundSize()
	from, to := opts.Shard.Clip(0, total)
	out, r := newReporter(s.job, s.reach), &round[W]{pairs: make([]Pair, 0, min(size, to-from))}
	for first := from / size * size; first < to; first += size {
		asked, ends := s.cut(opts.Shard, first, min(first+size, total))
		r.pairs, r.ends = r.pairs[:0], ends
		count := 0
		for pair := range asked {
			if count++; s.reach.needsSearch(pair) {
				r.pairs = append(r.pairs, pair)
			}
		}
		share := (1 - s.preprocessingShare) * float64(count) / float64(total)
		r.progress = func(done float64) { opts.Report(done * share) }
		r.clearBounds(s.opts.Paths)
		r.sums = s.summer.forRound(len(r.pairs))
		if len(r.pairs) == 0 {
			r.progress(1)
		} else if err := s.solve(ctx, r); err != nil {
			return err
		}
		if err := out.emitRound(ctx, r, asked, emit); err != nil {
			return err
		}
	}
	return nil
}

// cut returns the pairs that a shard answers in the round from first up to end, in the
// query's order. If they are only some of the round's groups, it also returns the
// counts by which the whole round was grouped.
func (s *session[W]) cut(shard *algo.Shard, first, end int64) (iter.Seq[Pair], *endCounts) {
	from, to := shard.Clip(first, end)
	switch {
	case s.cuts == betweenRounds && shard.Holds(first):
		return s.query.span(first, end), nil
	case s.cuts == betweenRounds:
		return s.query.span(first, first), nil
	case s.cuts == anywhere || to-from == end-first:
		return s.query.span(from, to), nil
	}
	if s.grouped == nil || s.grouped.first != first {
		s.grouped = s.groupRound(first, end)
	}
	positions := slices.Clone(s.grouped.startingIn(int32(from-first), int32(to-first)))
	slices.Sort(positions)
	return func(yield func(Pair) bool) {
		for _, position := range positions {
			if !yield(s.query.at(first + int64(position))) {
				return
			}
		}
	}, s.grouped.ends
}

func (s *session[W]) groupRound(first, end int64) *groupedRound {
	ends := newEndCounts(&s.graph.Topology)
	for pair := range s.query.span(first, end) {
		if s.reach.needsSearch(pair) {
			ends.add(pair)
		}
	}
	keyAt := func(position int) int { return ends.sharedEnd(s.query.at(first + int64(position))) }
	return &groupedRound{first, ends, groupBy(len(ends.uses), int(end-first), keyAt)}
}
