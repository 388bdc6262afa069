// Package nearest finds the nearest few targets of each source, such as the three depots
// nearest to every node.
//
// [Find] does it in one call. To set options, take a method from [MethodNamed] or
// [Methods] and call [Method.Run]. Every method is exact, on any graph.
package nearest

import (
	"context"
	"errors"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/internal/selection"
)

// Query asks for the Count nearest targets of each source. Of targets that are equally
// near, the one with the lower number comes first, but a target is its own nearest.
type Query struct {
	// Sources and Targets are distinct nodes in rising order. Nil means all nodes.
	Sources, Targets []int32
	Count            int
	// Inbound measures from the target to the source.
	Inbound bool
}

// Match is one of a source's nearest targets.
type Match[W graph.Length] struct {
	Target   int32
	Distance W
	// Path is set if the options ask for paths. It runs in the direction that was measured.
	Path []int32
	// Sums is set if the options ask for sums along that path.
	Sums []int64
}

// Emit takes the matches of one source, nearest first. They are valid only during the
// call, but their paths may be kept.
type Emit[W graph.Length] func(source int32, matches []Match[W]) error

// Method is one way to find nearest targets. Get it from [MethodNamed] or [Methods].
type Method[W graph.Length] struct {
	algo.Info
	solve func(context.Context, task[W], Emit[W]) error
	cost  func(task[W]) algo.Cost
}

// Methods returns the catalogue.
func Methods[W graph.Length]() []Method[W] {
	return []Method[W]{multiSourceMethod[W](), searchMethod[W]()}
}

// MethodNamed returns the one of [Methods] that has the given name. If there is none,
// the error lists the names.
func MethodNamed[W graph.Length](name string) (Method[W], error) { return catalogue[W]().Named(name) }

func catalogue[W graph.Length]() selection.Catalogue[Method[W]] {
	return selection.Catalogue[Method[W]]{Methods: Methods[W](), Info: func(m Method[W]) algo.Info { return m.Info }}
}

// task is a query whose lists are filled in, and cut to the shard.
type task[W graph.Length] struct {
	Query
	// outward leads from sources to targets.
	outward, backward *graph.Graph[W]
	opts              algo.Options
	limit             W
}

func newTask[W graph.Length](g *graph.Graph[W], q Query, opts algo.Options) (t task[W], err error) {
	if q.Count < 1 {
		return t, errors.New("the count of nearest targets must be 1 or more")
	}
	if q.Sources, q.Targets, err = nodelist.OrAll(g.Nodes(), q.Sources, q.Targets); err != nil {
		return t, err
	}
	first, end := opts.Shard.Clip(0, int64(len(q.Sources)))
	q.Sources, q.Count = q.Sources[first:end], max(1, min(q.Count, len(q.Targets)))
	t = task[W]{q, g, g.Reverse(), opts, algo.Limit[W](opts)}
	if q.Inbound {
		t.outward, t.backward = t.backward, t.outward
	}
	return t, nil
}

// Run calls emit for each source in turn, also for one that reaches no target. A shard
// is a range of positions among the sources.
func (m Method[W]) Run(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options, emit Emit[W]) error {
	t, err := newTask(g, q, opts)
	if err != nil || len(t.Sources) == 0 {
		return err
	}
	return m.solve(ctx, t, emit)
}

// Estimate predicts the cost of [Method.Run].
func (m Method[W]) Estimate(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (algo.Cost, error) {
	t, err := newTask(g, q, opts)
	if err != nil || len(t.Sources) == 0 {
		return algo.Cost{}, err
	}
	return m.cost(t), context.Cause(ctx)
}

// SizeOf predicts the number of a query's matches, and of the nodes in their paths, from a
// sample of the sources.
func SizeOf[W graph.Length](g *graph.Graph[W], q Query, opts algo.Options) (matches, pathNodes int64, err error) {
	t, err := newTask(g, q, opts)
	if err != nil || len(t.Sources) == 0 {
		return 0, 0, err
	}
	mean, sources := t.probe(), float64(len(t.Sources))
	return int64(mean.matches * sources), int64(min(mean.pathNodes*sources, 1<<61)), nil
}

// Find returns the matches of each source, by the method that is predicted to be fastest.
func Find[W graph.Length](ctx context.Context, g *graph.Graph[W], q Query) (found [][]Match[W], err error) {
	method, opts, err := catalogue[W]().Choose(algo.ShapeOf(g), algo.Exact(), func(m Method[W], opts algo.Options) (algo.Cost, error) {
		return m.Estimate(ctx, g, q, opts)
	})
	if err != nil {
		return nil, err
	}
	err = method.Run(ctx, g, q, opts, func(_ int32, matches []Match[W]) error {
		found = append(found, slices.Clone(matches))
		return nil
	})
	return found, err
}

// ownFirst makes a source that is a target its own nearest. Over edges of length zero,
// targets with lower numbers may be as near.
func (t task[W]) ownFirst(source int32, matches []Match[W]) []Match[W] {
	if len(matches) == 0 || matches[0].Distance > 0 || matches[0].Target == source {
		return matches
	}
	if _, isTarget := slices.BinarySearch(t.Targets, source); !isTarget {
		return matches
	}
	own := Match[W]{Target: source, Sums: t.sumsOf(nil)}
	if t.keepsPath(source, source) {
		own.Path = []int32{source}
	}
	matches = slices.Insert(slices.DeleteFunc(matches, func(m Match[W]) bool { return m.Target == source }), 0, own)
	return matches[:min(len(matches), t.Count)]
}
