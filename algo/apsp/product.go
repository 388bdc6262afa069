package apsp

// The min-plus product above the levels of dhz.go, which finds the best route
// through a hub. It is the step that the papers hand to fast matrix multiplication,
// and the only one in which dhz-dense, euler, clusters, clusters-joint and
// near-additive differ. Here it runs on the vector kernels of package minplus.

import (
	"context"
	"fmt"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/minplus"
)

type productKind int

const (
	plainProduct productKind = iota
	tourProduct
	clusterProduct
	jointProduct
	scaledProduct
)

// product says which form of the min-plus product to use, with its parameters.
type product struct {
	kind productKind
	// clusterDegree is for the two products on clusters, and resolution for the scaled one.
	clusterDegree, resolution int
	// maxBytes, unless it is 0, is the memory that the product may take.
	maxBytes int64
}

// multiply prepares the product of the hubs' rows, which task has searched. It
// returns a function that makes a router for each worker.
func multiply[T hops.Count](ctx context.Context, how product, task hops.Task[T], hubs *hops.Table[T], workers int) (func() minplus.Router[T], error) {
	switch how.kind {
	case tourProduct:
		return multiplyAlongTour(ctx, how, task, hubs, workers)
	case clusterProduct, jointProduct:
		return multiplyByClusters(ctx, how, task, hubs, workers)
	case scaledProduct:
		scaled, err := minplus.NewScaled(ctx, hubs, how.resolution)
		return scaled.NewRouter, err
	default:
		return func() minplus.Router[T] { return hubs.Route }, nil
	}
}

// newTiledProduct prepares the bounded product for targets in the given groups of
// close nodes. It fails if that would take too much memory.
func newTiledProduct[T hops.Count](ctx context.Context, how product, task hops.Task[T], hubs *hops.Table[T], groups [][]int32, workers int) (*minplus.Tiled[T], error) {
	paired := how.kind != clusterProduct
	if need := minplus.TiledBytes(len(hubs.Sources), len(groups)+hubs.Nodes/kernel.TileWidth, paired); how.maxBytes > 0 && need > how.maxBytes {
		return nil, fmt.Errorf("%w: the product needs %d bytes and may take %d", algo.ErrMemoryLimit, need, how.maxBytes)
	}
	tiled, err := minplus.NewTiled(ctx, workers, hubs, task.Horizon, groups)
	if err == nil && paired {
		err = tiled.Pair(ctx, workers)
	}
	return tiled, err
}

// In nanoseconds: hubByteTime is for a byte of a hub's row in a plain product. The
// others are for an arc of the light graph: lightArcTime in one of many searches,
// and lightBuildTime in building the graph.
const hubByteTime, lightArcTime, lightBuildTime = 0.012, 0.006, 14

// balancedTop returns the threshold top, the degree from which nodes are left to
// the product. The papers' threshold balances the worst cases. A lower one leaves
// fewer light arcs to search but needs more hubs. So this tries the papers'
// threshold and its repeated halves, and takes the one that is cheapest on this
// graph.
func balancedTop(t *graph.Topology, papers float64) int {
	best, least := 0, math.Inf(1)
	for top := max(2, int(math.Ceil(papers))); top >= 2; top /= 2 {
		light := hitting.LightArcs(t, top)
		// Building the light graph is shared among all the rows.
		hubs := float64(hitting.ExpectedSize(t, top))
		rowTime := hubByteTime*hubs*float64(t.Nodes()) + float64(light)*(2*lightArcTime+lightBuildTime/float64(t.Nodes()))
		if rowTime < least {
			best, least = top, rowTime
		}
		if light == 0 {
			break
		}
	}
	return best
}

// productThresholds returns a top from [balancedTop], with levels below it that are
// spaced as in dhz-dense.
func productThresholds[W graph.Length](p *problem[W], how product) thresholds {
	top := balancedTop(&p.graph.Topology, float64(denseThresholds(p).top))
	return thresholds{top: top, perLevel: geometricThresholds(float64(top), p.promise), product: how}
}

// forecastProduct predicts the product for the given numbers of hubs and rows.
func forecastProduct[W graph.Length](p *problem[W], how product, hubs, rows, width int, d hopStats) (f forecast) {
	const scatterTime, tileTime, chooseTime, termTime, remainderArcTime, remainderNodeTime, rescaleTime = 0.7, 8, 0.1, 0.3, 1.5, 30, 0.8
	t := &p.graph.Topology
	n, terms := float64(t.Nodes()), float64(hubs)
	var rowTime float64
	switch {
	case hubs == 0:
	case how.kind == plainProduct:
		rowTime = hubByteTime * terms * n * float64(width)
	case how.kind == scaledProduct:
		scales := 1 + max(0, math.Ceil(math.Log2(float64(d.most)/float64(how.resolution))))
		rowTime = scales * n * (hubByteTime*terms + rescaleTime*min(scales-1, 1))
		f.serial, f.footprint.shared = scales*terms*n, int64(scales*terms*n)
	default:
		tiles := 1 + 1.3*n/kernel.TileWidth
		if how.kind != tourProduct {
			tiles += min(n/float64(how.clusterDegree), n*n/float64(t.Arcs()))
			remainder := float64(hitting.LightArcs(t, how.clusterDegree))
			rowTime = remainderArcTime*remainder + remainderNodeTime*min(n, remainder/2)
		}
		rowTime += scatterTime*n + tiles*(tileTime+terms*(termTime+chooseTime))
		f.serial, f.parallel = 2*float64(t.Arcs()), 4*terms*n
		f.footprint.shared = minplus.TiledBytes(hubs, int(tiles), how.kind != clusterProduct)
	}
	f.parallel += rowTime * float64(rows)
	return f
}
