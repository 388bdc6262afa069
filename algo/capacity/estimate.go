package capacity

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	// A probe searches from up to mostProbes of the roots. After sampleBudget arcs it stops once
	// it has leastProbes, or one in probeShare if that is fewer.
	probeShare, leastProbes, mostProbes = 16, 4, 256
	sampleBudget                        = 1_000_000
	// probeBudget is the number of arcs after which a search from one of few roots is given up.
	probeBudget = 4_000_000
	// fewRoots is the number below which a single search is too large a part of the run.
	fewRoots = 16

	// Seconds for each unit of work in Dijkstra's search.
	openSeconds     = 30e-9
	scanSeconds     = 2e-9
	settleSeconds   = 100e-9
	bypassedSeconds = 25e-9
	keepSeconds     = 8e-9
	pathSeconds     = 200e-9
	pathNodeSeconds = 10e-9
	// At largeNodes, misses of the caches double those times.
	largeNodes = 200_000
	// Seconds for each unit of work in the Bellman-Ford search. A cell is one node at
	// one level.
	cellSeconds  = 15e-9
	relaxSeconds = 10e-9
	logSeconds   = 250e-9

	// Memory is multiplied by these factors, because buffers grow to fit the largest
	// search and leave garbage as they do.
	dijkstraHeadroom, bellmanFordHeadroom = 4, 2
	// pathNodeBytes allows for roots whose paths are longer than the mean, and batchedNodeBytes
	// for whoever encodes a batch.
	pathNodeBytes, batchedNodeBytes = 8, 32
)

// meanCounts is the mean of the [counts] of the sampled searches.
type meanCounts struct {
	opened, scanned, settled, bypassed, kept, pathNodes float64
}

func (mean *meanCounts) add(c counts, share float64) {
	mean.opened += share * float64(c.opened)
	mean.scanned += share * float64(c.scanned)
	mean.settled += share * float64(c.settled)
	mean.bypassed += share * float64(c.bypassed)
	mean.kept += share * float64(c.kept)
	mean.pathNodes += share * float64(c.pathNodes)
}

// steps returns the number of exact steps to all nodes.
func (mean *meanCounts) steps() float64 { return mean.settled + mean.bypassed }

func estimatePareto[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, int64, error) {
	mean, err := probe(ctx, j, j.promise)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	cost := dijkstraCost(j, mean)
	if j.suitsBellmanFord() {
		cost, err = bellmanFordCost(ctx, j, cost, mean)
	}
	return cost, int64(math.Round(mean.kept * float64(len(j.roots)))), err
}

// bellmanFordCost predicts the cost from one trial run, with roots spread over the
// whole list. If the trial gives up, so will the real runs. The time is then that of
// Dijkstra's search, but the batches still hold laneCount roots each.
func bellmanFordCost[W graph.Length](ctx context.Context, j *job[W], dijkstra algo.Cost, mean meanCounts) (algo.Cost, error) {
	roots := make([]int32, laneCount)
	for i := range roots {
		roots[i] = j.roots[i*len(j.roots)/laneCount]
	}
	c := newMultiSourceSearch(j)
	finished, err := c.run(ctx, roots)
	work, runs := c.work(), float64(len(j.roots))/laneCount
	cost := algo.Cost{Parallel: dijkstra.Parallel, Memory: bellmanFordHeadroom * j.bellmanFordBytes(work.logged, int64(mean.kept*laneCount)) * j.workers()}
	if finished {
		cells := float64(j.network.Nodes() * j.network.levels())
		cost.Parallel = runs * (cells*cellSeconds + float64(work.relaxed)*relaxSeconds + float64(work.logged)*logSeconds + float64(work.kept)*keepSeconds)
	}
	return cost, err
}

func dijkstraCost[W graph.Length](j *job[W], mean meanCounts) algo.Cost {
	seconds := mean.opened*openSeconds + mean.scanned*scanSeconds + mean.settled*settleSeconds + mean.bypassed*bypassedSeconds + mean.kept*keepSeconds
	seconds *= 1 + min(float64(j.network.Nodes())/largeNodes, 1.5)
	batch := mean.kept * float64(j.rootsPerTask())
	bytes := mean.kept*stepBytes + batch*rowBytes
	var pathBytes float64
	if j.opts.Paths {
		seconds += mean.kept*pathSeconds + mean.pathNodes*pathNodeSeconds
		bytes = mean.steps()*stepBytes + batch*(rowBytes+pathHeaderBytes)
		pathBytes = pathNodeBytes*mean.pathNodes*float64(j.rootsPerTask()) + batchedNodeBytes*min(mean.pathNodes*float64(len(j.roots)), largestBatch*nodesPerRow)
	}
	bytes = dijkstraHeadroom*bytes + pathBytes + float64(j.network.Nodes())*nodeBytes + float64(j.network.levels())*4
	cost := algo.Cost{Parallel: seconds * float64(len(j.roots)), Memory: int64(bytes) * j.workers()}
	if len(j.roots) == 1 {
		cost.Parallel, cost.Serial = 0, seconds
	}
	return cost
}

// probe runs Dijkstra's search from a seeded sample of the roots, and returns the mean
// work.
func probe[W graph.Length](ctx context.Context, j *job[W], thinning algo.Tolerance) (meanCounts, error) {
	type key struct {
		arcs     *adjacency[W]
		thinning algo.Tolerance
		limit    W
		roots    int
	}
	return prepared.Get(j.opts.Prepared, key{j.arcs, thinning, algo.Limit[W](j.opts), len(j.roots)}, func() (meanCounts, error) {
		return probeAfresh(ctx, j, thinning)
	})
}

func probeAfresh[W graph.Length](ctx context.Context, j *job[W], thinning algo.Tolerance) (meanCounts, error) {
	s := newIncrementalDijkstra(j, thinning)
	s.onlyCounts, s.mostBytes = true, math.MaxInt64
	// With few roots, complete searches would cost a large part of the run itself, so
	// each gets a budget.
	budget := int64(math.MaxInt64)
	if len(j.roots) < fewRoots {
		budget = probeBudget
	}
	order := rand.New(rand.NewPCG(j.opts.Seed, 0)).Perm(len(j.roots))
	var sample []counts
	var scanned int64
	for _, root := range order[:min(len(order), mostProbes)] {
		if scanned > sampleBudget && len(sample) >= min(leastProbes, 1+len(order)/probeShare) {
			break
		}
		finished, err := s.run(ctx, j.roots[root], j.endsOf(root), budget)
		if err != nil {
			return meanCounts{}, err
		}
		if !finished {
			sample = append(sample, extrapolate(j, len(j.endsOf(root)), s.counts))
			break
		}
		sample, scanned = append(sample, s.counts), scanned+s.scanned
	}
	var mean meanCounts
	for _, c := range sample {
		mean.add(c, 1/float64(len(sample)))
	}
	return mean, context.Cause(ctx)
}

// extrapolate predicts the counts of a search that was too long to finish. It assumes
// that each level is as likely as any other to be the last that shortens a path. The
// number of steps then grows with the logarithm of the number of levels.
func extrapolate[W graph.Length](j *job[W], ends int, soFar counts) counts {
	levels := float64(j.network.levels())
	steps, arcs := int64(min((levels+1)/2, 1+2*math.Log2(levels))), int64(len(j.arcs.arcs))
	return counts{
		opened:    arcs,
		scanned:   max(2*soFar.scanned, arcs*steps/2),
		settled:   max(2*soFar.settled, int64(j.network.Nodes())*steps),
		kept:      int64(ends) * steps,
		pathNodes: int64(ends) * steps * (1 + soFar.depths/max(soFar.settled+soFar.bypassed, 1)),
	}
}

// PathNodes predicts how many nodes the paths of a query's steps hold together.
func PathNodes[W graph.Length](ctx context.Context, net *Network[W], q Query, opts algo.Options) (int64, error) {
	j, err := pareto[W]().newJob(net, q, opts)
	if err != nil {
		return 0, err
	}
	mean, err := probe(ctx, j, j.promise)
	return int64(min(mean.pathNodes*float64(len(j.roots)), 1<<61)), err
}
