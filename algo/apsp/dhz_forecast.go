package apsp

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
)

// levelsFootprint predicts the memory of the levels. It takes the sizes of the
// hitting sets, in the order of [thresholds.hittingSets].
func levelsFootprint[W graph.Length](p *problem[W], degrees thresholds, sizes []int, horizon W) footprint {
	const lightBytesPerArc, setBytesPerNode = 24, 32
	nodes, width := p.graph.Nodes(), cellWidth(horizon)
	var f footprint
	// The collector may not have freed one level's rows and graph when the next needs its own.
	for i, threshold := range append([]int{degrees.top}, degrees.perLevel...) {
		f.shared += int64(nodes)*int64(sizes[i]*width+setBytesPerNode) + lightBytesPerArc*hitting.LightArcs(&p.graph.Topology, threshold)
	}
	f.perWorker = rowBufferBytes(p, width, hops.BatchOf(width)) + 12*int64(nodes)
	if width == 1 {
		f.perWorker += hops.MultiSourceBytes(nodes, int(horizon)) + int64(horizon)*int64(sizes[len(sizes)-1])*hops.Batch/8
	}
	return f
}

// forecastLevels predicts [buildLevels] and the rows of the last level.
func forecastLevels[W graph.Length](_ context.Context, p *problem[W], degrees thresholds) (forecast, error) {
	const greedyArcTime, greedyNodeTime, edgeTime, clipTime = 0.6, 60, 0.4, 0.6
	const setupTime = 1000
	t, horizon, d := &p.graph.Topology, p.horizon(), p.probeHops()
	nodes, width := t.Nodes(), cellWidth(horizon)
	n := float64(nodes)
	f := forecastBlocks(p, width, hops.BatchOf(width))
	searches := func(sources, seeds int, arcs int64) float64 {
		const seedTime, sortedSeedTime, nodeTime, arcTime = 2.5, 25, 5, 1.2
		if width == 1 && nodes >= hops.LeastMultiSourceNodes {
			return multiSourceTime(sources, nodes, arcs, d.mean+1) + seedTime*float64(sources)*float64(seeds)
		}
		return float64(sources) * (nodeTime*n + arcTime*float64(arcs) + sortedSeedTime*float64(seeds))
	}
	sizes, arcs, seeds := make([]int, 1+len(degrees.perLevel)), t.Arcs(), 0
	for i, threshold := range append([]int{degrees.top}, degrees.perLevel...) {
		if threshold == 0 {
			continue
		}
		light := hitting.LightArcs(t, threshold)
		sizes[i] = hitting.ExpectedSize(t, threshold)
		f.serial += greedyNodeTime*n + greedyArcTime*float64(t.Arcs()-light) + lightBuildTime*(n+float64(light))
		f.parallel += searches(sizes[i], seeds, arcs)
		arcs = min(t.Arcs(), 2*(light+int64(nodes)))
		if i > 0 {
			seeds = sizes[i]
		}
	}
	f.serial += setupTime
	routed := nodes
	if len(degrees.perLevel) > 1 {
		routed = sizes[2]
	}
	f.parallel += searches(nodes, seeds, arcs) + edgeTime*float64(t.Arcs())
	if float64(p.cutoff) < math.MaxUint32 {
		f.parallel += clipTime * n * n
	}
	f.footprint = levelsFootprint(p, degrees, sizes, horizon)
	f.include(forecastProduct(p, degrees.product, sizes[0], routed, width, d))
	return f, nil
}
