package apsp

// Method bfs: exact hops, directed or not.
//
// It is multi-source BFS: one pass over the graph advances 512 breadth-first
// searches, each of which has one bit at every node (see hops.MultiSourceBFS). For
// a diameter D that is O(n·m·D/512) vector operations at worst. Nodes with the same
// neighbours share one search (see twins.go).
//
// On a long, thin graph the searches seldom reach a node in the same round, so
// running them together does not pay. There they run one at a time and reuse
// finished rows (see reuse.go).

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
)

func bfsMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "bfs", Accepts: algo.Undirected | algo.Directed, Promise: "exact",
			Source: "Then et al. 2015, multi-source breadth-first search",
		},
		prepare: prepareBFS[W], forecast: forecastBFS[W], searches: true,
	}
}

func prepareBFS[W graph.Length](ctx context.Context, p *problem[W]) (*solver, error) {
	if p.graph.Nodes() >= hops.LeastMultiSourceNodes {
		if f, multiSource := chooseSearch(p); multiSource {
			return multiSourceSolver(p, f.footprint), nil
		}
	}
	return prepareReuse(ctx, p)
}

func forecastBFS[W graph.Length](_ context.Context, p *problem[W]) (forecast, error) {
	f, _ := chooseSearch(p)
	return f, nil
}

// chooseSearch reports whether multi-source BFS suits the graph better than one
// search at a time, and predicts the cost of the better of the two.
func chooseSearch[W graph.Length](p *problem[W]) (f forecast, multiSource bool) {
	const surelyShallow = 7 // up to this mean distance, single searches are not worth forecasting
	d := p.probeHops()
	f = forecastMultiSource(p, d)
	fits := p.graph.Nodes() >= hops.LeastMultiSourceNodes && 2*d.most <= hops.MostHops && p.checkMemory(f.footprint) == nil
	if fits && d.mean <= surelyShallow {
		return f, true
	}
	if single := forecastReuse(p); !fits || single.work() < f.work() {
		return single, false
	}
	return f, true
}

func forecastMultiSource[W graph.Length](p *problem[W], d hopStats) forecast {
	const twinCellTime = 0.04
	g, nodes := p.graph, p.graph.Nodes()
	twins := findTwins(&g.Topology)
	representatives := len(twins.representatives(0, int32(nodes)))
	f := forecast{parallel: multiSourceTime(representatives, nodes, g.Arcs(), d.mean) + twinCellTime*float64(nodes-representatives)*float64(nodes)}
	rows := twins.mostRows(searchesPerBlock(nodes))
	if g.Directed() { // it has no twins, but needs room to fall back on single searches
		f.footprint.shared, rows = g.Bytes(), hops.Batch
	}
	f.footprint.perWorker = rowBufferBytes(p, 1, rows) + hops.MultiSourceBytes(nodes, min(2*d.most, hops.MostHops))
	if graph.IsReal[W]() {
		f.serial += widenTime * float64(nodes) * float64(nodes)
	}
	return f
}

// multiSourceTime predicts multi-source BFS from the given number of sources, in a
// graph with the given mean distance.
func multiSourceTime(sources, nodes int, arcs int64, meanDistance float64) float64 {
	const batchTime, nodeTime, roundTime, arcTime, cellTime = 20000, 20, 4.5, 1, 0.12
	// The first round pushes from the sources alone, and the last stops early.
	n, m := float64(nodes), float64(arcs)
	followed := min(m, 2*m*float64(min(sources, hops.Batch))/n) + max(0, meanDistance-1.3)*m
	batch := batchTime + n*(nodeTime+roundTime*(meanDistance+2)) + arcTime*followed
	return math.Ceil(float64(sources)/hops.Batch)*batch + cellTime*float64(sources)*n
}
