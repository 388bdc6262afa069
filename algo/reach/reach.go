// Package reach sums each source's distances to the targets that it reaches. That gives
// closeness, harmonic centrality, eccentricity, and how much lies within a distance.
//
// [Measure] does it in one call. To set options, take a method from [MethodNamed] or
// [Methods] and call [Method.Run]. Every method is exact, and keeps no distances, so it
// needs memory linear in the graph.
package reach

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/internal/selection"
)

// Query says whose distances are summed. A method searches from the shorter list, so
// shards save work only if that is not Targets.
type Query struct {
	// Sources and Targets are distinct nodes in rising order. Nil means all nodes.
	Sources, Targets []int32
	// CountSelf lets a source that is a target count itself, at distance 0.
	CountSelf bool
	// Within lists the distances for [Result.Within].
	Within []float64
	// Mass, if set, has a number for each target, which Within adds up in place of 1.
	Mass []float64
	// Inbound measures from the target to the source.
	Inbound bool
}

// Sums describes the targets that one source reaches.
type Sums[W graph.Length] struct {
	Reached int64
	// Total is the sum of their distances, and Eccentricity the longest, or 0.
	Total, Eccentricity W
	// Harmonic is the sum of 1/d over their distances d that are not 0.
	Harmonic float64
}

// Result has an entry for each source, in order.
type Result[W graph.Length] struct {
	Sums []Sums[W]
	// Within[j][i] counts the targets within the j-th distance of the i-th source.
	Within [][]float64
}

// Method is one way to compute the sums. Get it from [MethodNamed] or [Methods].
type Method[W graph.Length] struct {
	algo.Info
	solve func(context.Context, *task[W]) error
	cost  func(context.Context, *task[W]) (algo.Cost, error)
}

// Methods returns the catalogue.
func Methods[W graph.Length]() []Method[W] {
	return []Method[W]{bfsMethod[W](), searchMethod[W](), hierarchyMethod[W]()}
}

// MethodNamed returns the one of [Methods] that has the given name. If there is none,
// the error lists the names.
func MethodNamed[W graph.Length](name string) (Method[W], error) { return catalogue[W]().Named(name) }

func catalogue[W graph.Length]() selection.Catalogue[Method[W]] {
	return selection.Catalogue[Method[W]]{Methods: Methods[W](), Info: func(m Method[W]) algo.Info { return m.Info }}
}

// task is a query whose lists are filled in and cut to the shard, and its result so far.
type task[W graph.Length] struct {
	Query
	Result[W]
	g    *graph.Graph[W]
	opts algo.Options
	// limit is the longest distance that counts, and bounds has those of Query.Within.
	limit  W
	bounds []W
	// fromTargets is set if the searches start at the targets. The whole query decides, so
	// that shards add the same numbers in the same order.
	fromTargets bool
}

func (m Method[W]) newTask(g *graph.Graph[W], q Query, opts algo.Options) (t *task[W], err error) {
	if _, err := m.Admit(algo.ShapeOf(g), opts.Tolerance); err != nil {
		return nil, err
	}
	if q.Sources, q.Targets, err = nodelist.OrAll(g.Nodes(), q.Sources, q.Targets); err != nil {
		return nil, err
	}
	if q.Mass != nil && len(q.Mass) != len(q.Targets) {
		return nil, fmt.Errorf("there are %d masses for %d targets", len(q.Mass), len(q.Targets))
	}
	t = &task[W]{Query: q, g: g, opts: opts, limit: algo.Limit[W](opts), fromTargets: len(q.Targets) < len(q.Sources)}
	for _, distance := range q.Within {
		if !(distance >= 0) {
			return nil, errors.New("a distance to count within must be 0 or more")
		}
		t.bounds = append(t.bounds, algo.Limit[W](algo.Options{MaxDistance: &distance}))
	}
	first, end := opts.Shard.Clip(0, int64(len(q.Sources)))
	t.Sources = q.Sources[first:end]
	return t, nil
}

// Run computes the sums. A shard is a range of positions among the sources. It fails with
// [graph.ErrWeightsTooLarge] if a total might not fit its type.
func (m Method[W]) Run(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (*Result[W], error) {
	t, err := m.newTask(g, q, opts)
	if err != nil {
		return nil, err
	}
	t.Sums = make([]Sums[W], len(t.Sources))
	for range t.bounds {
		t.Result.Within = append(t.Result.Within, make([]float64, len(t.Sources)))
	}
	if err := m.solve(ctx, t); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(t.Sums, Sums[W].mayOverflow) {
		return nil, graph.ErrWeightsTooLarge
	}
	return &t.Result, nil
}

func (s Sums[W]) mayOverflow() bool {
	if graph.IsReal[W]() {
		return math.IsInf(float64(s.Total), 0)
	}
	return float64(s.Reached)*float64(s.Eccentricity) >= float64(graph.Infinity[W]())
}

// Estimate predicts the cost of [Method.Run].
func (m Method[W]) Estimate(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (algo.Cost, error) {
	t, err := m.newTask(g, q, opts)
	if err != nil || len(t.Sources) == 0 || len(t.Targets) == 0 {
		return algo.Cost{}, err
	}
	cost, err := m.cost(ctx, t)
	if err != nil {
		return algo.Cost{}, err
	}
	cost.Memory += int64(len(t.Sources)*(32+8*len(t.bounds))) + 8*int64(g.Nodes())
	return cost, context.Cause(ctx)
}

// Measure computes the sums by the method that is predicted to be fastest.
func Measure[W graph.Length](ctx context.Context, g *graph.Graph[W], q Query) (*Result[W], error) {
	method, opts, err := catalogue[W]().Choose(algo.ShapeOf(g), algo.Exact(), func(m Method[W], opts algo.Options) (algo.Cost, error) {
		return m.Estimate(ctx, g, q, opts)
	})
	if err != nil {
		return nil, err
	}
	return method.Run(ctx, g, q, opts)
}

// sides returns the nodes that the searches start at, those whose distances count, and
// whether the searches run against the direction of the arcs.
func (t *task[W]) sides(fromTargets bool) (roots, others []int32, backward bool) {
	if fromTargets {
		return t.Targets, t.Sources, !t.Inbound
	}
	return t.Sources, t.Targets, t.Inbound
}

func (t *task[W]) searched(backward bool) *graph.Graph[W] {
	if backward {
		return t.g.Reverse()
	}
	return t.g
}

// add counts the distance from a source to a target, both given by their positions.
func (t *task[W]) add(source, target int32, distance W) {
	if distance == 0 && !t.CountSelf && t.Sources[source] == t.Targets[target] {
		return
	}
	sums := &t.Sums[source]
	sums.Reached, sums.Total, sums.Eccentricity = sums.Reached+1, sums.Total+distance, max(sums.Eccentricity, distance)
	if distance > 0 {
		sums.Harmonic += 1 / float64(distance)
	}
	for j, bound := range t.bounds {
		if distance <= bound {
			t.Result.Within[j][source] += t.massOf(target)
		}
	}
}

func (t *task[W]) massOf(target int32) float64 {
	if t.Mass == nil {
		return 1
	}
	return t.Mass[target]
}
