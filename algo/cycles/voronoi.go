package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// voronoi is a Voronoi partition of a graph. The cell of a centre holds the nodes
// to which it is the nearest centre. For each node, centre gives that centre and
// distance how far it is.
type voronoi[W graph.Length] struct {
	g        *graph.Graph[W]
	centres  []int32
	centre   []int32
	distance []W
}

func newVoronoi[W graph.Length](ctx context.Context, g *graph.Graph[W], centres []int32) (*voronoi[W], error) {
	s := search.New(g)
	c := &voronoi[W]{g, centres, slices.Repeat([]int32{noNode}, g.Nodes()), s.Distance}
	s.Start(centres...)
	for node, ok := s.Next(); ok && ctx.Err() == nil; node, ok = s.Next() {
		c.centre[node] = node
		if parent := s.Parent[node]; parent != search.NoParent {
			c.centre[node] = c.centre[parent]
		}
		s.Expand(node)
	}
	return c, context.Cause(ctx)
}

// hubCells picks centres so that each hub is a centre or next to one, and returns
// their partition. A hub is a node of more than the given degree. It returns nil if
// there are no hubs.
func (r *run[W]) hubCells(ctx context.Context, degree int) (*voronoi[W], error) {
	maxDistances := slices.Repeat([]W{unconstrained}, r.g.Nodes())
	for node := range maxDistances {
		if r.g.Degree(int32(node)) > degree {
			maxDistances[node] = 1
		}
	}
	sources, err := r.hittingSet(ctx, maxDistances, degree)
	if err != nil || len(sources) == 0 {
		return nil, err
	}
	return newVoronoi(ctx, r.g, sources)
}

// growCellTrees grows a tree from each centre of own, and offers its cycles. A tree
// uses the spanner's edges and all edges with an end in its centre's cell. If next
// is not nil, the tree stops just short of the nearest centre of next.
func (r *run[W]) growCellTrees(ctx context.Context, spanner *graph.Graph[W], own, next *voronoi[W]) error {
	return r.eachNode(ctx, len(own.centres), func() func(int) error {
		t := newTree(spanner)
		t.cells = own
		return func(item int) error {
			centre, radius := own.centres[item], r.treeRadius()
			if next != nil {
				radius = min(radius, next.distance[centre]-1)
			}
			t.start(centre)
			t.growTo(ctx, radius)
			t.recordFundamentalCycles(ctx, r.cycleBounds)
			return nil
		}
	})
}
