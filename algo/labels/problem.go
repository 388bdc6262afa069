package labels

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/prepared"
)

// problem is a graph to label, and the promise to keep.
type problem[W graph.Length] struct {
	// graph is undirected if every arc has an equal twin. Each entry then has two copies,
	// since a directed graph has two labels for each node.
	graph   *graph.Graph[W]
	copies  int64
	opts    algo.Options
	promise algo.Tolerance
	// limit is the longest distance that must have an estimate, and reach the longest
	// estimate that it can have.
	limit, reach W
	byDegree     []int32
	// If byHierarchy is set, the hubs come in the order of the hierarchy that is forecast.
	byHierarchy bool
	hierarchy   contraction.Forecast
}

// graphKey is the key under which estimates leave a problem's graph and order for the run.
type graphKey[W graph.Length] struct{ graph *graph.Graph[W] }

func newProblem[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, promise algo.Tolerance) (*problem[W], error) {
	if opts.Prepared == nil {
		opts.Prepared = &algo.Prepared{}
	}
	p, err := prepared.Get(opts.Prepared, graphKey[W]{g}, func() (problem[W], error) {
		// This is the first step to need a directed graph's reverse, whose construction
		// cannot be interrupted.
		return parallel.Detach(ctx, int64(g.Nodes())+g.Arcs(), func() (problem[W], error) {
			p := problem[W]{graph: g, copies: 1}
			if undirected, symmetric := g.AsUndirected(); symmetric && g.Directed() {
				p.graph, p.copies = undirected, 2
			}
			p.byDegree = byDegree(p.graph)
			return p, nil
		})
	})
	p.opts, p.promise, p.limit = opts, promise, algo.Limit[W](opts)
	p.reach = algo.UpperBound(promise, p.limit)
	return &p, err
}

// searchBounds holds the bounds on the searches of one layer of labels.
type searchBounds[W graph.Length] struct {
	// detour is the longest round trip between a hub and a node that it retires. It is the
	// layer's additive error.
	detour W
	// reach is the longest distance in the layer.
	reach W
}

// design says which layers the labels unite.
type design[W graph.Length] struct {
	// far has an estimate for every pair. If pivots is set, its labels are bunches.
	far    searchBounds[W]
	pivots *pivotLevels[W]
	// near, if set, is exact as far as it reaches.
	near *searchBounds[W]
}

type planKey[W graph.Length] struct {
	graph  *graph.Graph[W]
	detour W
}

// planByDegree returns the plan for the order of degree, which a probe leaves for the build.
func (p *problem[W]) planByDegree(ctx context.Context, detour W) (plan, error) {
	return prepared.Get(p.opts.Prepared, planKey[W]{p.graph, detour}, func() (plan, error) { return schedule(ctx, p.graph, p.byDegree, detour) })
}

// needsHierarchy reports whether a design takes its order from a contraction hierarchy.
// Bunches alone have their own.
func (p *problem[W]) needsHierarchy(d design[W]) bool {
	return p.byHierarchy && (d.pivots == nil || d.near != nil)
}

// exactly is the design without any error.
func (p *problem[W]) exactly() design[W] { return design[W]{far: searchBounds[W]{reach: p.limit}} }

// leastExact returns the distance up to which the labels must be exact, and false if
// there is none.
func (p *problem[W]) leastExact() (distance float64, needed bool) {
	if !p.graph.Weighted() {
		return max(p.promise.ExactWithin, 1), true
	}
	return p.promise.ExactWithin, p.promise.ExactWithin > 0
}

// withNear adds a layer to d that is exact up to a distance.
func (p *problem[W]) withNear(d design[W], distance float64) design[W] {
	reach := algo.Limit[W](algo.Options{MaxDistance: &distance})
	if reach >= p.limit || float64(reach) >= p.graph.PathBound() {
		return p.exactly()
	}
	d.near = &searchBounds[W]{reach: reach}
	return d
}
