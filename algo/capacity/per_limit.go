package capacity

// Method per-limit: one run of an exact method of package pairs for each distinct limit, on the
// edges that the limit admits. It suits many pairs and few limits, such as the weight classes
// of a road map, where a contraction hierarchy answers a pair in microseconds.
//
// The limits go from the strictest to the loosest. A path that is shorter than under the limit
// before must use a newly admitted edge, so that limit is its bottleneck and it is a step. The
// steps are those of pareto. All are held until the last limit is done.

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/share"
	"github.com/graphdist/graphdist/algo/internal/unsuitable"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	// heldPairBytes and heldStepBytes are the memory until the steps are emitted. The latter
	// allows for lists that grow.
	heldPairBytes, heldStepBytes = 20, 40
	// heldPathBytes is that of a path besides its nodes.
	heldPathBytes = 2*pathHeaderBytes + 8
)

func perLimit[W graph.Length]() Method[W] {
	info := pareto[W]().Info
	info.Name, info.Source, info.Preprocesses = "per-limit", "An exact method of pairs for each distinct limit", true
	return Method[W]{Info: info, estimate: estimatePerLimit[W], run: runPerLimit[W]}
}

// limitSolver collects the steps of a query's pairs, which it knows by their positions.
type limitSolver[W graph.Length] struct {
	*job[W]
	// asked leads from the roots to the ends, and starts has the position of each root's first pair.
	asked  pairs.Query
	starts []int64
	// kept is the distance of each pair's last step.
	kept  []W
	steps []heldStep[W]
	paths [][]int32
	bytes int64
	// choose is [job.chooseAt], unless a test has replaced it.
	choose func(context.Context, *graph.Graph[W], pairs.Query, algo.Options, float64) (pairs.Method[W], algo.Cost, error)
}

type heldStep[W graph.Length] struct {
	distance    W
	pair, level int32
}

// pairs lists the query by root and then by end.
func (rooted *rootedQuery) pairs() (q pairs.Query, starts []int64) {
	starts = make([]int64, len(rooted.roots)+1)
	for i := range rooted.roots {
		starts[i+1] = starts[i] + int64(len(rooted.endsOf(i)))
	}
	if len(rooted.ends) == 1 {
		return pairs.Query{Sources: rooted.roots, Targets: rooted.ends[0]}, starts
	}
	q.Pairs = make([]pairs.Pair, 0, starts[len(rooted.roots)])
	for i, root := range rooted.roots {
		for _, end := range rooted.ends[i] {
			q.Pairs = append(q.Pairs, pairs.Pair{Source: root, Target: end})
		}
	}
	return q, starts
}

// usedLevels returns the levels that admit a further arc within the maximum distance.
func (j *job[W]) usedLevels() (levels []int32) {
	used, limit := make([]bool, j.network.levels()), algo.Limit[W](j.opts)
	for _, a := range j.arcs.arcs {
		used[a.level] = used[a.level] || a.length <= limit
	}
	for level, isUsed := range used {
		if isUsed {
			levels = append(levels, int32(level))
		}
	}
	return levels
}

// graphAt returns the arcs that a level admits, in the direction of the searches.
func (j *job[W]) graphAt(level int32) (*graph.Graph[W], error) {
	shape, count := j.network.shape, j.network.Edges()
	edges := graph.Edges[W]{Nodes: j.network.Nodes(), Directed: shape.Directed, Tails: make([]int32, 0, count), Heads: make([]int32, 0, count)}
	if shape.Weighted {
		edges.Weights = make([]W, 0, count)
	}
	for tail := range int32(edges.Nodes) {
		for _, a := range j.arcs.of(tail) {
			if a.level > level || !shape.Directed && a.head < tail {
				continue
			}
			if edges.Tails, edges.Heads = append(edges.Tails, tail), append(edges.Heads, a.head); shape.Weighted {
				edges.Weights = append(edges.Weights, a.length)
			}
		}
	}
	g, _, err := graph.Build(edges)
	if err != nil {
		return nil, err
	}
	if undirected, symmetric := g.AsUndirected(); symmetric {
		return undirected, nil
	}
	return g, nil
}

// addsExactly reports whether a path's length is the same in any order of adding.
func (j *job[W]) addsExactly() bool {
	return !graph.IsReal[W]() || j.network.shape.PathBound < 1<<53 &&
		!slices.ContainsFunc(j.arcs.arcs, func(a arc[W]) bool { return a.length != W(int64(a.length)) })
}

func (j *job[W]) checkPairCount(count int64) error {
	if count > math.MaxInt32 {
		return unsuitable.Because("holds the steps of all pairs, and takes at most %d pairs", math.MaxInt32)
	}
	return nil
}

func runPerLimit[W graph.Length](ctx context.Context, j *job[W], emit func(*Steps[W]) error) error {
	return (&limitSolver[W]{job: j, choose: j.chooseAt}).run(ctx, emit)
}

func (s *limitSolver[W]) run(ctx context.Context, emit func(*Steps[W]) error) error {
	prepared.Clear(s.opts.Prepared)
	whole, wholeStarts := s.whole.pairs()
	if err := s.checkPairCount(whole.Len()); err != nil {
		return err
	}
	// Which of two equal paths a method finds, and how it rounds, can depend on its other
	// pairs. A shard then has to solve them all.
	firstRoot := 0
	if s.asked, s.starts = whole, wholeStarts; len(s.roots) > 0 && (s.opts.Paths || !s.addsExactly()) {
		firstRoot, _ = slices.BinarySearch(s.whole.roots, s.roots[0])
	} else if s.opts.Shard != nil {
		s.asked, s.starts = s.pairs()
	}
	if err := s.hold(heldPairBytes * s.asked.Len()); err != nil {
		return err
	}
	s.kept = slices.Repeat([]W{graph.Infinity[W]()}, int(s.asked.Len()))
	levels := s.usedLevels()
	for _, level := range levels {
		if err := s.solve(ctx, level, whole, 1/float64(len(levels))); err != nil {
			return err
		}
	}
	if len(levels) == 0 {
		s.opts.Report(1)
	}
	return s.emitSteps(ctx, firstRoot, emit)
}

func (s *limitSolver[W]) hold(bytes int64) error {
	if s.bytes += bytes; s.opts.MaxMemory > 0 && s.bytes > s.opts.MaxMemory || len(s.steps) >= math.MaxInt32/2 {
		return fmt.Errorf("%w: the steps of all pairs take more than %d bytes", algo.ErrMemoryLimit, s.bytes)
	}
	return nil
}

// solve adds the steps of one level. Shards share its choice of a method, which is for the
// whole query, and that method's preprocessing.
func (s *limitSolver[W]) solve(ctx context.Context, level int32, whole pairs.Query, part float64) error {
	g, err := s.graphAt(level)
	if err != nil {
		return err
	}
	opts := s.pairOptions(s.bytes)
	name, err := share.Plain(s.opts.Shard, fmt.Sprint("method ", level), func() (string, error) {
		method, _, err := s.choose(ctx, g, whole, opts, math.Inf(1))
		return method.Name, err
	})
	if err != nil {
		return err
	}
	method, err := pairs.MethodNamed[W](name)
	if err != nil {
		return err
	}
	opts.Threads, opts.Progress = s.opts.Threads, func(done float64) { s.opts.Report(done * part) }
	if s.opts.Shard != nil && s.opts.Shard.Shared != nil {
		saved, err := share.Plain(s.opts.Shard, fmt.Sprint("preprocessing ", level), func() (map[string][]byte, error) {
			opts.Shard = &algo.Shard{Shared: &algo.Shared{Saved: map[string][]byte{}}}
			return opts.Shard.Shared.Saved, method.Run(ctx, g, whole, opts, nil)
		})
		if err != nil {
			return err
		}
		opts.Shard = &algo.Shard{End: s.asked.Len(), Shared: &algo.Shared{Saved: saved}}
	}
	position := int32(0)
	return method.Run(ctx, g, s.asked, opts, func(answers *pairs.Answers[W]) error {
		bytes := s.record(answers, position, level)
		position += int32(len(answers.Pairs))
		return s.hold(bytes)
	})
}

// record keeps the answers that are steps, and returns the memory that they take.
func (s *limitSolver[W]) record(answers *pairs.Answers[W], first, level int32) (bytes int64) {
	for i, pair := range answers.Pairs {
		position, distance := first+int32(i), answers.Distances[i]
		// The same path may be added up in another order under the next limit, which is no step.
		if kept := s.kept[position]; pair.Source == pair.Target || algo.AtMost(kept, distance) || !needsStep(s.promise, kept, distance) {
			continue
		}
		s.kept[position], s.steps = distance, append(s.steps, heldStep[W]{distance, position, level})
		if bytes += heldStepBytes; s.opts.Paths {
			s.paths, bytes = append(s.paths, slices.Clone(answers.Paths[i])), bytes+heldPathBytes+4*int64(len(answers.Paths[i]))
		}
	}
	return bytes
}

// emitSteps takes the position of the job's first root among those that were solved.
func (s *limitSolver[W]) emitSteps(ctx context.Context, firstRoot int, emit func(*Steps[W]) error) error {
	// A counting sort puts each pair's steps together, the shortest first.
	bounds, order := make([]int32, len(s.kept)+1), make([]int32, len(s.steps))
	for _, step := range s.steps {
		bounds[step.pair]++
	}
	for pair := range s.kept {
		bounds[pair+1] += bounds[pair]
	}
	for i, step := range s.steps {
		bounds[step.pair]--
		order[bounds[step.pair]] = int32(i)
	}
	starts := s.starts[firstRoot:]
	size := max(smallestBatch*(len(s.starts)-1)/max(len(s.steps), 1), 1)
	return s.stream(ctx, size, func() filler[W] {
		return func(first, end int, batch *Steps[W]) error {
			for root := first; root < end; root++ {
				held, row := order[bounds[starts[root]]:bounds[starts[root+1]]], len(batch.Distances)
				s.resize(batch, row+len(held))
				for k, i := range held {
					step := s.steps[i]
					if s.put(batch, row+k, s.roots[root], s.endsOf(root)[int64(step.pair)-starts[root]], step.level, step.distance); s.opts.Paths {
						slices.Reverse(s.paths[i])
						s.putPath(batch, row+k, s.paths[i])
					}
				}
			}
			return nil
		}
	}, emit)
}
