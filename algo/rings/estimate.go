package rings

import (
	"context"
	"math/rand/v2"
	"sort"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Rough seconds of one core, taken from the benchmark's graphs.
const (
	secondsPerStep = 20e-9
	secondsPerNode = 60e-9
	// secondsPerArc is for sorting the arcs. Splitting the graph and distributing the arcs take one thread.
	secondsPerArc, distributeSecondsPerArc, splitSecondsPerEdge = 30e-9, 15e-9, 40e-9
)

// Forecast is what a sample of the searches predicts.
type Forecast struct {
	algo.Cost
	// OnCycle counts the nodes that get a cycle, if the options ask for Paths.
	OnCycle int64
	// CycleNodes counts the nodes of all those cycles.
	CycleNodes int64
}

// arcs bounds the arcs of both sides.
func (q *Query[W]) arcs() int64 {
	if q.Directed || q.Times == nil {
		return 2 * int64(len(q.Tails))
	}
	return 4 * int64(len(q.Tails))
}

// bytes bounds the memory of the network, and of building it.
func (q *Query[W]) bytes() int64 {
	const nodeBytes, splitNodeBytes, splitEdgeBytes = 17, 40, 24
	arcBytes := int64(16)
	if q.Weights != nil {
		arcBytes += 8
	}
	bytes := arcBytes*q.arcs() + nodeBytes*int64(q.Nodes)
	if q.Window == nil {
		bytes += splitNodeBytes*int64(q.Nodes) + splitEdgeBytes*int64(len(q.Tails))
	}
	return bytes
}

// finderBytes is the memory of a finder without labels.
func (q *Query[W]) finderBytes() int64 { return 8 * int64(q.Nodes) }

// EstimateEach predicts [Query.Each]. It leaves the arranged arcs in opts.Prepared for the run.
func (q *Query[W]) EstimateEach(ctx context.Context, opts algo.Options) (Forecast, error) {
	return q.estimate(ctx, opts, algo.Limit[W](opts), nil)
}

// EstimateShortest predicts [Query.Shortest], in the same way.
func (q *Query[W]) EstimateShortest(ctx context.Context, opts algo.Options) (algo.Cost, error) {
	if opts.Paths = false; opts.Prepared == nil {
		opts.Prepared = &algo.Prepared{}
	}
	// Most searches of the run have a cycle to beat that is as short as any of the sample's.
	limit := algo.Limit[W](opts)
	if _, err := q.estimate(ctx, opts, limit, &limit); err != nil {
		return algo.Cost{}, err
	}
	forecast, err := q.estimate(ctx, opts, limit, &limit)
	return forecast.Cost, err
}

// estimate searches from a sample of the nodes, until the work comes to a share of a pass
// over the arcs. Every other node is drawn in proportion to its arcs, since with a window each
// arc may start a search. If lowest is set, each search lowers it, and must beat the ones before.
func (q *Query[W]) estimate(ctx context.Context, opts algo.Options, limit W, lowest *W) (Forecast, error) {
	const fewestProbes, mostProbes, share = 16, 1024, 2
	arcs, workers := float64(q.arcs()), int64(opts.Workers())
	forecast := Forecast{Cost: algo.Cost{
		Parallel: secondsPerArc*arcs + secondsPerNode*float64(q.Nodes), Serial: distributeSecondsPerArc * arcs,
		Memory: q.bytes() + workers*q.finderBytes(),
	}}
	if q.Window == nil {
		forecast.Serial += splitSecondsPerEdge * float64(len(q.Tails))
	}
	if opts.MaxMemory > 0 && forecast.Memory > opts.MaxMemory {
		return forecast, nil // the probes would not fit either
	}
	n, err := q.network(ctx, opts)
	if err != nil {
		return forecast, err
	}
	if forecast.OnCycle = int64(len(n.loops)); len(n.out.arcs) == 0 {
		return forecast, nil
	}
	startsPlain := lowest == nil && n.startsPlain(opts)
	if startsPlain {
		cost, err := n.plain.method.Estimate(ctx, n.plain.g, n.plain.options(opts))
		if err != nil {
			return forecast, err
		}
		forecast.Cost = algo.Cost{Parallel: forecast.Parallel + cost.Parallel, Serial: forecast.Serial + cost.Serial, Memory: forecast.Memory + cost.Memory}
	}
	f, random := newFinder(ctx, n, opts), rand.New(rand.NewPCG(opts.Seed, 0x72696e6773))
	var probes, steps, onCycle, cycleNodes float64
	for ; probes < mostProbes && (probes < fewestProbes || f.work < q.arcs()/share) && f.err == nil; probes++ {
		node, weight := n.drawNode(random, int(probes)%2 == 0)
		if startsPlain && !n.mayTurnBack(node, limit) {
			continue
		}
		before := f.work
		cycle := f.shortest(node, limit)
		if steps += weight * float64(f.work-before); cycle.Length == graph.Infinity[W]() {
			continue
		}
		cycleNodes += weight * float64(len(cycle.Nodes))
		if onCycle += weight; lowest != nil {
			limit = f.toMatch(cycle.Length)
			*lowest = limit
		}
	}
	f.checkLimits() // a search that outgrew the memory shows in the peak
	forecast.Parallel += secondsPerStep * steps / probes
	forecast.CycleNodes = int64(cycleNodes / probes)
	forecast.Memory += workers * labelBytes * int64(f.peak)
	forecast.OnCycle = min(forecast.OnCycle+int64(onCycle/probes), int64(q.Nodes))
	return forecast, context.Cause(ctx)
}

// drawNode returns the tail of a random arc or else a random node, and the inverse of its
// chance to be drawn if both ways are taken equally often.
func (n *network[W]) drawNode(random *rand.Rand, byArcs bool) (node int32, weight float64) {
	offsets, arcs := n.out.offsets, len(n.out.arcs)
	if node = int32(random.IntN(n.Nodes)); byArcs {
		drawn := uint32(random.IntN(arcs))
		node = n.origin(int32(sort.Search(len(n.nextCopy), func(i int) bool { return offsets[i+1] > drawn })))
	}
	var degree uint32
	for at := node; at != none; at = n.nextCopy[at] {
		degree += offsets[at+1] - offsets[at]
	}
	return node, 2 / (float64(degree)/float64(arcs) + 1/float64(n.Nodes))
}
