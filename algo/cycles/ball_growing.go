package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// ballGrowingMethod is within a factor of k+ε, in about m^(1+1/k) steps for each
// scale D (see scales.go). It grows a shortest-path tree from a node in layers of
// width D/2, until a layer adds little. The tree then holds every cycle up to D
// that touches its inner layers. So the inner nodes are removed for the rest of
// this scale, and the tree's cost is charged to them. The nodes near a small sample
// of sources, which grow full trees, are removed from the start.
//
// The paper splits nodes to even out the degrees; this measures balls in arcs
// instead. A ball that the sample missed grows a k-th layer, which still keeps the
// promise. That also allows k = 2.
func ballGrowingMethod[W graph.Length]() Method[W] {
	tightest := algo.Tolerance{Stretch: 2 + leastEpsilon}
	return Method[W]{
		Info: algo.Info{
			Name: "ball-growing", Reference: true, Accepts: algo.Undirected | algo.Weighted, Promise: "×(k+ε)",
			Source: paper + ", Theorem 1.4", Tightest: always(tightest), Fit: fitScales(tightest, layersFor),
		},
		solve: func(ctx context.Context, r *run[W]) error { return growBalls[W](layersFor(r.promise.Stretch))(ctx, r) },
		cost:  func(e *estimator[W]) algo.Cost { return e.ballsCost(e.promise.Stretch, layersFor(e.promise.Stretch)) },
	}
}

// layersFor returns the paper's k.
func layersFor(stretch float64) int {
	const fewest, most = 2, 16
	return int(min(max(stretch/usualScaleRatio, fewest), most))
}

// growBalls returns a solver that keeps any stretch above the number of layers.
func growBalls[W graph.Length](layers int) solver[W] {
	return func(ctx context.Context, r *run[W]) error {
		count := r.samples(math.Pow(float64(r.g.Nodes()), 1/float64(layers)))
		sources := r.randomEndpoints(r.random(), count)
		if err := r.phase(0.5).growTrees(ctx, sources); err != nil {
			return err
		}
		return r.phase(0.5).growBallsAwayFrom(ctx, sources, layers)
	}
}

func (r *run[W]) growBallsAwayFrom(ctx context.Context, sources []int32, layers int) error {
	growth := r.threshold(math.Pow(float64(r.g.Arcs()), 1/float64(layers)))
	cells, err := newVoronoi(ctx, r.g, sources)
	if err != nil {
		return err
	}
	removedInRound, round := make([]int32, r.g.Nodes()), int32(0)
	t := newTree(r.g)
	return r.eachScale(ctx, layers, func(scale W, nodes []int32) error {
		round++
		width := scale / 2
		t.open = func(node int32) bool {
			return removedInRound[node] != round && cells.distance[node] > W(layers-1)*width
		}
		for _, node := range nodes {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if !t.open(node) || r.upperBounds[node] <= W(layers)*scale {
				continue
			}
			t.start(node)
			for _, inner := range t.growLayers(ctx, width, layers, growth) {
				removedInRound[inner.node] = round
			}
			t.recordFundamentalCycles(ctx, r.cycleBounds)
		}
		return nil
	})
}

// growLayers adds layers until one multiplies the volume by at most growth, or the
// tree has the given number of them. It returns the nodes inside the last layer.
func (t *tree[W]) growLayers(ctx context.Context, width W, layers, growth int) []treeNode[W] {
	t.growTo(ctx, 0)
	for layer := 1; ; layer++ {
		inner, innerVolume := len(t.nodes), t.volume
		if t.growTo(ctx, W(layer)*width); layer == layers || t.volume <= growth*innerVolume {
			return t.nodes[:inner]
		}
	}
}

// ballsCost predicts growBalls. The balls of a scale come to a few passes over the graph.
func (e *estimator[W]) ballsCost(stretch float64, layers int) algo.Cost {
	const passesPerScale = 2
	cost := e.treesCost(math.Pow(e.nodes, 1/float64(layers)), e.arcs)
	cost.Serial += passesPerScale * e.scales(stretch, layers, 1) * e.treeSeconds(e.arcs)
	return cost
}
