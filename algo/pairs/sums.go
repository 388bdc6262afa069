package pairs

// With [algo.Sums], every method runs as it does for paths, whether or not they are wanted.
// So ties fall the same way in both cases. A walk that is not wanted is added up as soon as
// it is found, and dropped. A hierarchy needs no walk, because its shortcuts carry their sums.

import (
	"context"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/pathsum"
	"github.com/graphdist/graphdist/algo/internal/unsuitable"
)

const (
	// sumPairSeconds is the time to recover a pair's arcs in a hierarchy, and add them up.
	sumPairSeconds = 5e-6
	// hierarchyArcsPerArc is about how many arcs a hierarchy has, shortcuts included.
	hierarchyArcsPerArc = 3
)

// summer turns the walks of a job into sums.
type summer[W graph.Length] struct {
	graph *graph.Graph[W]
	// asked holds the options as they were given, before Paths was set.
	asked       algo.Options
	byShortcuts bool
	// positions holds scratch space for [cutLoops].
	positions sync.Pool
}

// prepareForSums makes a job that has sums find paths.
func (j *job[W]) prepareForSums(byShortcuts bool) {
	if j.opts.Sums != nil {
		j.summer = &summer[W]{graph: j.graph, asked: j.opts, byShortcuts: byShortcuts}
		j.summer.positions.New = func() any { return new(make([]int32, j.summer.graph.Nodes())) }
		j.opts.Paths = true
	}
}

// storesPaths reports whether a round holds the path of every pair.
func (j *job[W]) storesPaths() bool { return j.opts.Paths && (j.summer == nil || j.summer.asked.Paths) }

// followsPaths reports whether the method must trace every path, even if none is stored.
func (j *job[W]) followsPaths() bool {
	return j.opts.Paths && (j.summer == nil || !j.summer.byShortcuts)
}

// refuseSums is for a method that holds a part of each pair's path while it finds the rest.
func refuseSums[W graph.Length](j *job[W]) error {
	if j.summer != nil {
		return unsuitable.Because("would have to store every path to find its sums")
	}
	return nil
}

// roundSums holds the sums of the best path so far for each pair of a round.
type roundSums[W graph.Length] struct {
	*summer[W]
	pathsum.Table
	// lengths are those of the paths, which are less than those of walks that had loops.
	lengths []W
}

// forRound returns nil if the job has no sums.
func (s *summer[W]) forRound(pairs int) *roundSums[W] {
	if s == nil {
		return nil
	}
	return &roundSums[W]{s, pathsum.NewTable(pairs, s.asked.Sums.Count), make([]W, pairs)}
}

// addUp records the sums of a walk from source to target, without its loops. It returns that
// path if it is wanted.
func (s *roundSums[W]) addUp(i int, walk []int32, length W) []int32 {
	positions := s.positions.Get().(*[]int32)
	path := cutLoops(walk, *positions)
	s.positions.Put(positions)
	if s.lengths[i] = length; len(path) < len(walk) {
		s.lengths[i] = min(length, walkLength(s.graph, path))
	}
	if pathsum.Along(s.asked.Sums, s.Of(i), path); pathsum.KeepsPath(s.asked, path[0], path[len(path)-1]) {
		return path
	}
	return nil
}

// addSums gives the answer that was added last its sums, unless it has no path. They are all
// 0 if solved is nil.
func (out *reporter[W]) addSums(solved []int64) {
	b := &out.batch
	switch {
	case b.Statuses[len(b.Statuses)-1] != OK:
		solved = nil
	case solved == nil:
		solved = make([]int64, out.opts.Sums.Count)
	}
	b.Sums = append(b.Sums, solved)
}

// sumSolver answers each pair by one query of a hierarchy whose arcs carry their sums.
func sumSolver[W graph.Length](ctx context.Context, j *job[W], h *contraction.Hierarchy[W], plan hierarchyPlan) (solver[W], error) {
	j.cuts = anywhere
	var weightless W
	if graph.IsReal[W]() {
		const lostInRounding = 0x1p-52
		weightless = W(lostInRounding * j.graph.PathBound())
	}
	var arcs *contraction.ArcSums[W]
	var table *contraction.TransitTable[W]
	// The sums take one thread, and finding access nodes leaves some idle.
	err := parallel.Each(ctx, j.opts.Workers(), 2, func() func(int) error {
		return func(task int) (err error) {
			if task == 0 {
				arcs, err = h.NewArcSums(ctx, j.opts.Sums, weightless)
			} else if plan.transitNodes > 0 {
				table, err = newTransitTable(ctx, h, plan, j.opts.Workers())
			}
			return err
		}
	})
	// Long paths make rounds small, so queries are kept from one to the next.
	queries := sync.Pool{New: func() any { return arcs.NewQuery(table) }}
	return func(ctx context.Context, r *round[W]) error {
		return parallel.Ranges(ctx, j.opts.Workers(), len(r.pairs), pairsPerTask, func() func(int, int) error {
			return func(first, end int) error {
				query := queries.Get().(*contraction.SumQuery[W])
				defer queries.Put(query)
				for i := first; i < end && ctx.Err() == nil; i++ {
					r.answerWithSums(i, query)
				}
				r.progress(float64(end-first) / float64(len(r.pairs)))
				return context.Cause(ctx)
			}
		})
	}, err
}

func (r *round[W]) answerWithSums(i int, query *contraction.SumQuery[W]) {
	pair := r.pairs[i]
	length, sums, isSimple := query.Find(pair.Source, pair.Target)
	if !isSimple {
		r.improveUpper(i, length, query.Walk)
		return
	}
	r.upper[i], r.sums.lengths[i] = length, length
	if copy(r.sums.Of(i), sums); pathsum.KeepsPath(r.sums.asked, pair.Source, pair.Target) {
		r.paths[i] = query.Walk()
	}
}

// sumMemory is the bytes that a job's sums take for so many items.
func (j *job[W]) sumMemory(items int64) int64 {
	if j.summer == nil {
		return 0
	}
	return 8 * int64(j.opts.Sums.Count+1) * items
}
