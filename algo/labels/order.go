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
)

// chooseOrder designs the labels with the hubs in order of degree, or in that of a contraction
// hierarchy. The hierarchy is taken where samples show that it is small, as on a road map.
// Elsewhere a trial build may show that it pays. Only a run makes that trial itself.
func (m Method[W]) chooseOrder(ctx context.Context, p *problem[W], mayBuild bool) (design[W], error) {
	if p.byHierarchy || p.graph.Nodes() < fewestForHierarchy {
		return m.design(ctx, p)
	}
	trend, err := contraction.Sample(ctx, p.graph, p.opts)
	if err != nil {
		return design[W]{}, err
	} else if trend != nil && !trend.Closed {
		return m.designByHierarchy(ctx, p)
	}
	d, err := m.design(ctx, p)
	if err != nil || d.pivots != nil {
		return d, err
	}
	byDegree, _, err := p.forecast(ctx, d)
	if err != nil {
		return d, err
	}
	allowance, h := trialShare*byDegree.Seconds(1), contraction.Known(p.graph, p.opts)
	if mayBuild {
		h, err = contraction.Try(ctx, p.graph, p.opts, allowance)
	} else if h == nil {
		contraction.OfferTrial(p.graph, p.opts)
	}
	if err != nil || h == nil || !h.Fits(allowance) || h.Core() > topNodes(p.graph.Nodes()) {
		return d, err
	}
	return m.designByHierarchy(ctx, p)
}

func (m Method[W]) designByHierarchy(ctx context.Context, p *problem[W]) (_ design[W], err error) {
	if p.hierarchy, err = contraction.Estimate(ctx, p.graph, p.opts); err != nil {
		return design[W]{}, err
	}
	p.byHierarchy = true
	return m.design(ctx, p)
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
