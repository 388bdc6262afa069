package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
)

const (
	// The labels of fewer nodes are small in any order.
	fewestForHierarchy = 512
	// trialShare is the part of the forecast for the order of degree that may go to finding out
	// whether the graph has a hierarchy.
	trialShare = 0.1
	// dearHierarchySeconds, for each node, is several times what a road map takes.
	dearHierarchySeconds = 15e-6
)

// chooseOrder designs the labels with the hubs in order of degree, or in that of a contraction
// hierarchy, which gives fewer entries but has to be built. Samples may show that the graph has a
// small hierarchy, as a road map does. Elsewhere a trial may, which only a run makes itself.
func (m Method[W]) chooseOrder(ctx context.Context, p *problem[W], mayBuild bool) (design[W], error) {
	if p.byHierarchy || p.graph.Nodes() < fewestForHierarchy {
		return m.design(ctx, p)
	}
	trend, err := contraction.Sample(ctx, p.graph, p.opts)
	if err != nil {
		return design[W]{}, err
	} else if trend != nil && !trend.Closed {
		return m.designWithTrend(ctx, p, trend)
	}
	d, byDegree, err := m.designAndPrice(ctx, p)
	if err != nil || d.pivots != nil {
		return d, err
	}
	allowance, h := trialShare*byDegree, contraction.Known(p.graph, p.opts)
	if mayBuild {
		h, err = contraction.Try(ctx, p.graph, p.opts, allowance)
	} else if h == nil {
		contraction.OfferTrial(p.graph, p.opts)
	}
	if err != nil || h == nil || !h.Fits(allowance) || h.Core() > topNodes(p.graph.Nodes()) {
		return d, err
	}
	p.byHierarchy, p.hierarchy = true, h.Forecast(p.opts)
	return m.design(ctx, p)
}

// designWithTrend takes the hierarchy, unless most of the price would go to building it and the
// order of degree is cheaper, as on a lattice of three dimensions. It goes by the samples even
// if the hierarchy is built, so that the labels do not depend on that.
func (m Method[W]) designWithTrend(ctx context.Context, p *problem[W], trend *contraction.Trend) (design[W], error) {
	other := *p
	p.byHierarchy, p.hierarchy = true, contraction.Expected(trend, p.graph, p.opts)
	d, price, err := m.designAndPrice(ctx, p)
	if building := p.hierarchy.Build.Seconds(1); err == nil && building > dearHierarchySeconds*float64(p.graph.Nodes()) {
		// Where a build is dear, it is often dearer than the samples say.
		byDegree, otherPrice, err := m.designAndPrice(ctx, &other)
		if err != nil || otherPrice < price+building {
			*p = other
			return byDegree, err
		}
	}
	if h := contraction.Known(p.graph, p.opts); h != nil {
		p.hierarchy = h.Forecast(p.opts)
	}
	return d, err
}

// designAndPrice also returns the seconds that the design takes to build and to store.
func (m Method[W]) designAndPrice(ctx context.Context, p *problem[W]) (design[W], float64, error) {
	d, err := m.design(ctx, p)
	if err != nil {
		return d, 0, err
	}
	cost, entries, err := p.forecast(ctx, d)
	return d, cost.Seconds(1) + m.entrySeconds*float64(entries), err
}

// byDegree lists the nodes by decreasing degree. Ties are spread evenly over the node
// numbers, because taking the nodes of a path graph from one end would make its labels
// quadratic in size.
func byDegree[W graph.Length](g *graph.Graph[W]) []int32 {
	nodes, reverse := g.Nodes(), g.Reverse()
	degrees, highest := make([]int32, nodes), int32(0)
	for node := range int32(nodes) {
		degrees[node] = int32((g.Degree(node) + reverse.Degree(node) + 1) / 2)
		highest = max(highest, degrees[node])
	}
	next := make([]int32, highest+2)
	for _, degree := range degrees {
		next[highest-degree+1]++
	}
	for i := range highest + 1 {
		next[i+1] += next[i]
	}
	order := make([]int32, nodes)
	node, stride := 0, goldenStride(nodes)
	for range nodes {
		if node += stride; node >= nodes {
			node -= nodes
		}
		slot := &next[highest-degrees[node]]
		order[*slot] = int32(node)
		*slot++
	}
	return order
}

// goldenStride returns a step that visits all of 0 to count-1, modulo count,
// and whose first visits are evenly spread however few they are.
func goldenStride(count int) int {
	for stride := int(float64(count) / math.Phi); ; stride++ {
		a, b := count, stride
		for b != 0 {
			a, b = b, a%b
		}
		if a <= 1 {
			return stride
		}
	}
}
