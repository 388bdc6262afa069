package cycles

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Shortest finds the shortest cycle through each node of g. The result has each
// node's length, and [Result.Cycle] lists the cycle's nodes.
//
// Every length is within the tolerance, and the zero tolerance asks for exact
// ones. Shortest picks a method as the command's planner does, and runs it on
// all cores. To limit the length or the memory, or to do without the stored
// cycles, call [Method.Run].
func Shortest[W graph.Length](ctx context.Context, g *graph.Graph[W], tolerance algo.Tolerance) (*Result[W], error) {
	method, opts, err := catalogue[W]().Choose(algo.ShapeOf(g), tolerance, func(m Method[W], opts algo.Options) (algo.Cost, error) {
		return m.Estimate(ctx, g, opts)
	})
	if err != nil {
		return nil, err
	}
	opts.Paths = true
	return method.Run(ctx, g, opts)
}
