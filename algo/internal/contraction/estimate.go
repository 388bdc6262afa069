package contraction

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Forecast describes a hierarchy, built or not. Times are seconds of one core.
type Forecast struct {
	// Build is the cost of [Build], whose memory covers the hierarchy's too. It takes no time
	// if the hierarchy is [Known].
	Build algo.Cost
	// Core is the number of nodes that stay uncontracted.
	Core int
	// AccessNodes is the cost of [Hierarchy.FindAccessNodes].
	AccessNodes algo.Cost
	// UpwardSearch is the time of one upward search outside the core, and SearchSpace the
	// number of nodes that it expands.
	UpwardSearch, SearchSpace float64
	// CoreSearch is the time to search the whole core.
	CoreSearch float64
	// PairQuery is the time of [PairQuery.Distance] without a table, or 0 if it is not known.
	PairQuery float64
	// TransitQuery is that time with a table of [TransitNodes] nodes, of which an upward search
	// reaches TransitEntries.
	TransitQuery, TransitEntries float64
	// Sweep is the time of [Sweeper.Rows] for each source, and SweeperMemory the
	// bytes of one [Sweeper].
	Sweep         float64
	SweeperMemory int64
}

const (
	sweepSecondsPerArc   = 1.2e-9
	sweepSecondsPerNode  = 3e-9
	coreSecondsPerArc    = 4e-9
	coreSecondsPerNode   = 120e-9
	accessSecondsPerNode = 1.5e-6
	transitCellSeconds   = 2e-9
	accessBytesPerNode   = 256
	// probedSearches is the number of upward searches that a hierarchy is measured by.
	probedSearches, probedNanoseconds = 48, 20e6
)

// traits holds what a hierarchy's costs follow from. Those of the build and the arcs are
// for each node.
type traits struct {
	// The build's witness searches take witnessSeconds, and the rest of it buildSeconds.
	buildSeconds, witnessSeconds, buildBytes float64
	arcs, core, coreArcs                     float64
	upwardSeconds, pairSeconds, searchSpace  float64
	// An upward search takes belowSeconds to reach so many transit nodes.
	belowSeconds, transitEntries float64
}

// Estimate forecasts the hierarchy of g. It measures one that is [Known], and otherwise contracts
// samples of g. If those do not speak for g, it expects a large core, and offers a trial.
func Estimate[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (Forecast, error) {
	if h := Known(g, opts); h != nil {
		return h.Forecast(opts), nil
	}
	trend, err := Sample(ctx, g, opts)
	if err != nil {
		return Forecast{}, err
	} else if trend == nil {
		OfferTrial(g, opts)
		return withLargeCore(g).forecast(g.Nodes(), isSymmetric(g), opts), nil
	}
	return Expected(trend, g, opts), nil
}

// Expected forecasts the hierarchy of g from its samples.
func Expected[W graph.Length](trend *Trend, g *graph.Graph[W], opts algo.Options) Forecast {
	return trend.at(float64(g.Nodes())).forecast(g.Nodes(), isSymmetric(g), opts)
}

// TransitNodes returns the size of table that suits a graph.
func TransitNodes(nodes int) int { return min(int(4*math.Sqrt(float64(nodes))), nodes) }

// Forecast describes a hierarchy that is built.
func (h *Hierarchy[W]) Forecast(opts algo.Options) Forecast {
	measured := h.measure()
	measured.buildSeconds, measured.witnessSeconds = 0, 0
	return measured.forecast(len(h.nodeAt), h.symmetric, opts)
}

func (h *Hierarchy[W]) measure() traits {
	nodes := float64(max(len(h.nodeAt), 1))
	t := traits{
		buildSeconds:   float64(max(h.effort.nanoseconds-h.effort.searching, 0)) / 1e9 / nodes,
		witnessSeconds: float64(h.effort.searching) / 1e9 / nodes, buildBytes: float64(h.effort.bytes) / nodes,
		arcs: float64(h.Arcs()) / nodes, core: float64(h.core) / nodes, coreArcs: float64(h.up.offsets[h.core]) / nodes,
	}
	searches := min(probedSearches, len(h.nodeAt))
	t.upwardSeconds, t.searchSpace, _ = h.searchUpward(searches, h.core)
	t.belowSeconds, _, t.transitEntries = h.searchUpward(searches, max(h.core, int32(TransitNodes(len(h.nodeAt)))))
	// A search of a large core is long, so fewer of them are made.
	query, asked := h.NewPairQuery(nil), 0
	for ; asked < searches && (asked < 2 || query.nanoseconds() < probedNanoseconds); asked++ {
		query.Distance(int32((2*asked+1)*len(h.nodeAt)/(2*searches)), int32(uint64(asked+1)*2654435761%uint64(len(h.nodeAt))))
	}
	t.pairSeconds = 0.5e-6 + float64(query.nanoseconds())/1e9/float64(max(asked, 1))
	return t
}

// searchUpward returns the mean time of some searches below the top ranks, and the mean numbers
// of nodes that they expand and of top ranks that they reach.
func (h *Hierarchy[W]) searchUpward(searches int, topRanks int32) (seconds, expanded, reached float64) {
	upward := newUpwardSearch(h)
	for i := range searches {
		for upward.start(int32((2*i+1)*len(h.nodeAt)/(2*searches)), i%2 == 1, topRanks); upward.heap.Len() > 0; {
			if _, counts := upward.settleNext(); counts {
				expanded++
			}
		}
		reached += float64(len(upward.deferred))
	}
	count := float64(max(searches, 1))
	return 0.3e-6 + float64(upward.nanoseconds())/1e9/count, expanded / count, reached / count
}

// withLargeCore describes a graph such as a random or a social one, of which only the nodes of
// low degree can be contracted.
func withLargeCore[W graph.Length](g *graph.Graph[W]) traits {
	const secondsPerArc, coreDegree = 8e-6, 5
	nodes, arcs := float64(max(g.Nodes(), 1)), float64(g.Arcs())
	t := traits{buildBytes: 4*bytesPerLink*arcs/nodes + bytesPerNode, arcs: arcs / nodes, coreArcs: arcs / nodes, upwardSeconds: 2e-6}
	for node := range int32(g.Nodes()) {
		if t.buildSeconds += 1e-9 * itemTime * float64(g.Degree(node)+1) / nodes; g.Degree(node) <= mostNeighbors {
			t.buildSeconds += secondsPerArc * float64(g.Degree(node)) / nodes
		}
		if g.Degree(node) >= coreDegree {
			t.core += 1 / nodes
		}
	}
	t.core, t.belowSeconds, t.transitEntries = max(t.core, 1/math.Sqrt(nodes)), t.upwardSeconds, coreDegree
	return t
}

func (t traits) forecast(count int, symmetric bool, opts algo.Options) Forecast {
	nodes, copies := float64(count), 2.0
	if symmetric {
		copies = 1
	}
	coreSearch := nodes * (coreSecondsPerArc*t.coreArcs + coreSecondsPerNode*t.core)
	f := Forecast{
		TransitQuery: 2*t.belowSeconds + transitCellSeconds*t.transitEntries*t.transitEntries, TransitEntries: t.transitEntries,
		CoreSearch: coreSearch, PairQuery: t.pairSeconds,
		Core: int(math.Round(t.core * nodes)), UpwardSearch: t.upwardSeconds, SearchSpace: t.searchSpace,
		Sweep:         t.upwardSeconds + coreSearch + nodes*(sweepSecondsPerNode+sweepSecondsPerArc*t.arcs),
		SweeperMemory: int64(nodes) * (8*Lanes + 16),
		AccessNodes:   algo.Cost{Parallel: copies * accessSecondsPerNode * nodes, Memory: int64(copies * accessBytesPerNode * nodes)},
	}
	seconds := (t.buildSeconds + t.witnessSeconds) * nodes
	f.Build = algo.Cost{Parallel: 0.9 * seconds, Serial: 0.1 * seconds, Memory: int64(nodes * (t.buildBytes + float64(16*opts.Workers())))}
	return f
}
