package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// rankNodes lists the nodes from the most promising hub to the least.
func rankNodes[W graph.Length](ctx context.Context, g *graph.Graph[W], _ algo.Options) ([]int32, error) {
	return byDegree(g), context.Cause(ctx)
}

// byDegree lists the nodes by falling degree. Ties are spread evenly over the
// node numbers: taking a chain's nodes from one end would make its labels quadratic.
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
