package contraction

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/prepared"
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
	accessBytesPerNode   = 256
	// probedSearches is the number of upward searches that a hierarchy is measured by.
	probedSearches, probedNanoseconds = 48, 20e6
)

// traits holds what a hierarchy's costs follow from. All but the last line are for each node.
type traits struct {
	// The build's witness searches take witnessSeconds, and the rest of it buildSeconds.
	buildSeconds, witnessSeconds, buildBytes float64
	arcs, core, coreArcs                     float64
	upwardSeconds, pairSeconds, searchSpace  float64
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
	return trend.at(float64(g.Nodes())).forecast(g.Nodes(), isSymmetric(g), opts), nil
}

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
	upward, searches := newUpwardSearch(h), min(probedSearches, len(h.nodeAt))
	for i := range searches {
		for upward.start(int32((2*i+1)*len(h.nodeAt)/(2*searches)), i%2 == 1, h.core); upward.heap.Len() > 0; {
			if _, expanded := upward.settleNext(); expanded {
				t.searchSpace += 1 / float64(searches)
			}
		}
	}
	// A search of a large core is long, so fewer of them are made.
	query, asked := h.NewPairQuery(nil), 0
	for ; asked < searches && (asked < 2 || query.nanoseconds() < probedNanoseconds); asked++ {
		query.Distance(int32((2*asked+1)*len(h.nodeAt)/(2*searches)), int32(uint64(asked+1)*2654435761%uint64(len(h.nodeAt))))
	}
	t.pairSeconds = 0.5e-6 + float64(query.nanoseconds())/1e9/float64(max(asked, 1))
	t.upwardSeconds = 0.3e-6 + float64(upward.nanoseconds())/1e9/float64(max(searches, 1))
	return t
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
	t.core = max(t.core, 1/math.Sqrt(nodes))
	return t
}

func (t traits) forecast(count int, symmetric bool, opts algo.Options) Forecast {
	nodes, copies := float64(count), 2.0
	if symmetric {
		copies = 1
	}
	coreSearch := nodes * (coreSecondsPerArc*t.coreArcs + coreSecondsPerNode*t.core)
	f := Forecast{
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

// Trend describes the hierarchies of two samples of a graph, the smaller first.
type Trend struct {
	nodes [2]float64
	// Closed is set if the samples come from a component that is a small part of the graph.
	Closed   bool
	measured [2]traits
}

// Sample contracts two samples of g. It returns nil if they do not speak for g, or keep a core.
func Sample[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (*Trend, error) {
	return prepared.Get(opts.Prepared, keyOf[Trend](g, opts), func() (*Trend, error) {
		graphs, closed, representative := samples(g, opts.Seed)
		if !representative {
			return nil, context.Cause(ctx)
		}
		t, plain := &Trend{Closed: closed}, algo.Options{MaxDistance: opts.MaxDistance, Threads: opts.Threads}
		for i, sample := range graphs {
			h, err := Build(budget.Without(ctx), sample, plain)
			if err != nil || h.core > 0 {
				return nil, err
			}
			t.nodes[i], t.measured[i] = float64(sample.Nodes()), h.measure()
		}
		return t, nil
	})
}

// extend returns the value at so many nodes of a quantity that was measured on the two samples.
// It takes the quantity to be a power of the size, with an exponent between 0 and the given one.
func (t *Trend) extend(smaller, larger, nodes, mostExponent float64) float64 {
	size := t.nodes[1]
	exponent := math.Log(larger/smaller) / math.Log(size/t.nodes[0])
	if !(exponent > 0) || t.Closed {
		return larger
	}
	return larger * math.Pow(nodes/size, min(exponent, mostExponent))
}

func (t *Trend) at(nodes float64) traits {
	smaller, larger := t.measured[0], t.measured[1]
	return traits{
		buildSeconds:   t.extend(smaller.buildSeconds, larger.buildSeconds, nodes, 0.1),
		witnessSeconds: t.extend(smaller.witnessSeconds, larger.witnessSeconds, nodes, 0.8),
		buildBytes:     t.extend(smaller.buildBytes, larger.buildBytes, nodes, 0.1),
		arcs:           t.extend(smaller.arcs, larger.arcs, nodes, 0.1),
		upwardSeconds:  t.extend(smaller.upwardSeconds, larger.upwardSeconds, nodes, 0.7),
		pairSeconds:    t.extend(smaller.pairSeconds, larger.pairSeconds, nodes, 0.7),
		searchSpace:    t.extend(smaller.searchSpace, larger.searchSpace, nodes, 0.33),
	}
}
