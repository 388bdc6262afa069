package labels

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// rankNodes lists the nodes from the most promising hub to the least.
// Degree says little on a map, where a contraction hierarchy finds the nodes
// that many shortest paths share.
func rankNodes[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) ([]int32, error) {
	order, err := degreeOrder(ctx, g)
	if err != nil || !isMapLike(&g.Topology, order) {
		return order, err
	}
	return byContraction(ctx, g, order, opts)
}

// degreeOrder runs [byDegree], and returns at once if ctx ends. It is the first step
// to need a directed graph's reverse, whose construction cannot be interrupted.
func degreeOrder[W graph.Length](ctx context.Context, g *graph.Graph[W]) ([]int32, error) {
	return parallel.Detach(ctx, int64(g.Nodes())+g.Arcs(), func() ([]int32, error) { return byDegree(g), nil })
}

// byContraction orders the nodes as a contraction hierarchy does. The hierarchy does
// not order its core, so those nodes keep the order that they have in fallback.
func byContraction[W graph.Length](ctx context.Context, g *graph.Graph[W], fallback []int32, opts algo.Options) ([]int32, error) {
	opts.Progress = nil
	hierarchy, err := contraction.Build(ctx, g, opts)
	if err != nil {
		return nil, err
	}
	order, inCore := hierarchy.Order(), make([]bool, g.Nodes())
	for _, node := range order[:hierarchy.Core()] {
		inCore[node] = true
	}
	copy(order, slices.DeleteFunc(fallback, func(node int32) bool { return !inCore[node] }))
	return order, nil
}

const (
	// ballNodes is enough to tell polynomial growth from exponential.
	ballNodes, smallestBall = 4096, 64
	mostCentres             = 8
	// No map has this many edges at its average node.
	mostMapDegree = 16
)

// isMapLike reports whether the graph is like a road map: the ball around a node of
// high degree does not double in size with each hop. If that node lies in a small
// component, it tries the next few.
func isMapLike(g *graph.Topology, byDegree []int32) bool {
	size := min(ballNodes, g.Nodes()/4)
	if size < smallestBall || g.Arcs() > mostMapDegree*int64(g.Nodes()) {
		return false
	}
	for _, centre := range byDegree[:mostCentres] {
		if radius, full := ballRadius(g, centre, size); full {
			return radius > bits.Len(uint(size))
		}
	}
	return false
}

// ballRadius returns the number of hops within which centre reaches size nodes, or
// false if it reaches fewer.
func ballRadius(g *graph.Topology, centre int32, size int) (radius int, full bool) {
	hops := map[int32]int{centre: 0}
	for queue := []int32{centre}; len(queue) > 0; queue = queue[1:] {
		for _, head := range g.Neighbors(queue[0]) {
			if _, known := hops[head]; known {
				continue
			}
			if hops[head], queue = hops[queue[0]]+1, append(queue, head); len(hops) == size {
				return hops[head], true
			}
		}
	}
	return 0, false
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
