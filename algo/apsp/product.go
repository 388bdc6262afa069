package apsp

// The min-plus product at the top of a ladder. It is the step that the papers
// hand to fast matrix multiplication, and the only one in which dhz-dense,
// euler, clusters, clusters-joint and near-additive differ. Here it runs on the
// vector kernels of package minplus.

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

type product struct {
	kind productKind
	// clusterDegree is for the two products on clusters, and resolution for the scaled one.
	clusterDegree, resolution int
	// spare, unless it is 0, is the memory that the product may take.
	maxBytes int64
}

// multiply prepares the routes through hubs, whose rows come from task.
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

// newTiledProduct prepares the bounded product towards the groups, unless it would not fit.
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

// Nanoseconds for a byte of a hub's row in a plain product, and for an arc of
// the light graph in one of many searches and in building it.
const hubByteTime, lightArcTime, lightBuildTime = 0.012, 0.006, 14

// balancedTop returns the degree from which nodes are left to the product. The
// papers' threshold balances worst cases; this halves it for as long as that
// saves more on light arcs than the further hubs cost on this graph.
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

// productThresholds has the rungs of dhz-dense below a balanced top.
func productThresholds[W graph.Length](p *problem[W], how product) thresholds {
	top := balancedTop(&p.graph.Topology, float64(denseThresholds(p).top))
	return thresholds{top: top, perLevel: geometricThresholds(float64(top), p.promise), product: how}
}

// forecastProduct predicts the product of so many hubs for so many rows.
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
