package contraction

// A hierarchy is forecast by contracting two balls of the graph, one four times the size of
// the other, and following the trend up to the whole. That works only where a ball is mostly
// inside: if its boundary grows as fast as it does, most of its nodes' arcs are cut, and it
// looks far simpler than the graph is.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	// The larger sample has about one in sampleDivisor of the graph's nodes, within these
	// bounds, but at most a quarter.
	sampleDivisor, smallestSample, largestSample = 32, 1024, 8192
	// A ball's boundary may hold at most this share of its arcs, and grow by at most this
	// power of its size. The power is 1/2 in a plane, 2/3 in space and 1 in a random graph.
	mostCutShare, mostCutGrowth = 0.3, 0.8
	// sampleShare is the most of the forecast that a third sample may cost.
	sampleShare = 0.06
)

// surroundings returns a ball to take samples from, or nil if it does not speak for g. growth is
// the power of a ball's size that its boundary follows, or -1 if the ball is a whole component.
func surroundings[W graph.Length](g *graph.Graph[W], seed uint64) (nodes []int32, growth float64) {
	wide := growBall(g, min(4*sampleSize(g.Nodes()), max(g.Nodes()/4, 16)), seed)
	cut := wide.cutArcs(g, len(wide.nodes))
	if growth = -1; cut > 0 {
		growth = max(math.Log2(cut/max(wide.cutArcs(g, len(wide.nodes)/16), 1))/4, 0)
	}
	if len(wide.nodes) < 4 || cut > mostCutShare*wide.arcs || growth > mostCutGrowth {
		return nil, 0
	}
	return wide.nodes, growth
}

func sampleSize(nodes int) int { return min(max(nodes/sampleDivisor, smallestSample), largestSample) }

// Trend describes the hierarchies of two samples of a graph, the smaller first.
type Trend struct {
	// Closed is set if the samples come from a component that is a small part of the graph.
	Closed bool
	// growth is the power of a ball's size that its boundary follows.
	growth   float64
	nodes    [2]float64
	measured [2]traits
}

// Sample contracts samples of g. It returns nil if they do not speak for g, or keep a core.
func Sample[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (*Trend, error) {
	return prepared.Get(opts.Prepared, keyOf[Trend](g, opts), func() (*Trend, error) {
		nodes, growth := surroundings(g, opts.Seed)
		if nodes == nil {
			return nil, context.Cause(ctx)
		}
		t, larger := &Trend{Closed: growth < 0, growth: growth}, min(sampleSize(g.Nodes()), len(nodes))
		for i, size := range []int{larger / 4, larger, len(nodes)} {
			// Where costs grow fast, a third sample is cheap beside the whole build.
			if i == 2 && (size < 2*larger || t.buildSeconds(size) > sampleShare*t.buildSeconds(g.Nodes())) {
				break
			}
			h, err := Build(budget.Without(ctx), g.Induced(nodes[:size]), algo.Options{MaxDistance: opts.MaxDistance, Threads: opts.Threads})
			if err != nil || h.core > 0 {
				return nil, err
			}
			t.nodes, t.measured = [2]float64{t.nodes[1], float64(size)}, [2]traits{t.measured[1], h.measure()}
		}
		return t, nil
	})
}

func (t *Trend) buildSeconds(nodes int) float64 {
	expected := t.at(float64(nodes))
	return float64(nodes) * (expected.buildSeconds + expected.witnessSeconds)
}

// extend returns the value at so many nodes of a quantity that was measured on the two samples.
// It takes the quantity to be a power of the size, with an exponent between 0 and the given one.
func (t *Trend) extend(smaller, larger, nodes, mostExponent float64) float64 {
	size := t.nodes[1]
	exponent := math.Log(larger/smaller) / math.Log(size/t.nodes[0])
	if !(exponent > 0) || t.Closed {
		return larger
	}
	// With a boundary that does not grow, as on a path, costs grow only like a logarithm.
	return larger * math.Pow(nodes/size, min(exponent, mostExponent, 0.12+1.2*t.growth))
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
		belowSeconds:   t.extend(smaller.belowSeconds, larger.belowSeconds, nodes, 0.7),
		transitEntries: t.extend(smaller.transitEntries, larger.transitEntries, nodes, 0.4),
		searchSpace:    t.extend(smaller.searchSpace, larger.searchSpace, nodes, 0.33),
	}
}
