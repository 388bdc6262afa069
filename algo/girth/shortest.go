package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Shortest finds the shortest cycle of g. If g has no cycle, the result's Length
// is [graph.Infinity] and its Cycle is nil.
//
// The length is within the tolerance, and the zero tolerance asks for the exact
// girth. Shortest picks a method as the command's planner does, and lets it use
// all cores.
func Shortest[W graph.Length](ctx context.Context, g *graph.Graph[W], tolerance algo.Tolerance) (Result[W], error) {
	method, opts, err := catalogue[W]().Choose(algo.ShapeOf(g), tolerance, func(m Method[W], opts algo.Options) (algo.Cost, error) {
		return m.Estimate(ctx, g, opts)
	})
	if err != nil {
		return noCycle[W](), err
	}
	return method.Run(ctx, g, opts)
}
