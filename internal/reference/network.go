package reference

import (
	"slices"
	"sync"
	"time"

	"github.com/graphdist/graphdist/algo/graph"
)

// Network is what a [Search] runs on: a graph, or edges with capacities.
type Network[W graph.Length] struct {
	directed bool
	out      adjacency[W]
	// in is built when a search first goes against the arcs.
	in func() adjacency[W]
}

// adjacency holds arcs in compressed sparse rows. Weights and capacities may be nil.
type adjacency[W graph.Length] struct {
	offsets    []uint32
	heads      []int32
	weights    []W
	capacities []float64
}

// NetworkOf shares the arrays of g.
func NetworkOf[W graph.Length](g *graph.Graph[W]) *Network[W] {
	arcsOf := func(g *graph.Graph[W]) adjacency[W] {
		offsets, heads := g.CSR()
		return adjacency[W]{offsets: offsets, heads: heads, weights: g.ArcWeights()}
	}
	return &Network[W]{g.Directed(), arcsOf(g), sync.OnceValue(func() adjacency[W] { return arcsOf(g.Reverse()) })}
}

// NetworkWithCapacities keeps parallel edges. See [Search.Load].
func NetworkWithCapacities[W graph.Length](edges graph.Edges[W], capacities []float64) *Network[W] {
	n := &Network[W]{directed: edges.Directed, out: groupByTail(edges, capacities)}
	n.in = sync.OnceValue(func() adjacency[W] {
		if !edges.Directed {
			return n.out
		}
		edges.Tails, edges.Heads = edges.Heads, edges.Tails
		return groupByTail(edges, capacities)
	})
	return n
}

func groupByTail[W graph.Length](edges graph.Edges[W], capacities []float64) adjacency[W] {
	eachArc := func(visit func(tail, head int32, edge int)) {
		for edge, tail := range edges.Tails {
			if visit(tail, edges.Heads[edge], edge); !edges.Directed {
				visit(edges.Heads[edge], tail, edge)
			}
		}
	}
	a := adjacency[W]{offsets: make([]uint32, edges.Nodes+1)}
	eachArc(func(tail, _ int32, _ int) { a.offsets[tail+1]++ })
	for node := range edges.Nodes {
		a.offsets[node+1] += a.offsets[node]
	}
	arcs, next := a.offsets[edges.Nodes], slices.Clone(a.offsets)
	a.heads, a.weights, a.capacities = make([]int32, arcs), make([]W, arcs), make([]float64, arcs)
	eachArc(func(tail, head int32, edge int) {
		arc := next[tail]
		next[tail]++
		if a.heads[arc], a.weights[arc], a.capacities[arc] = head, 1, capacities[edge]; edges.Weights != nil {
			a.weights[arc] = edges.Weights[edge]
		}
	})
	return a
}

// Nodes returns the number of nodes.
func (n *Network[W]) Nodes() int { return len(n.out.offsets) - 1 }

// Directed reports whether edges run one way.
func (n *Network[W]) Directed() bool { return n.directed }

// WholeWork is the counted work of a search that reaches every node.
func (n *Network[W]) WholeWork() time.Duration {
	return n.work(int64(n.Nodes()), int64(len(n.out.heads)))
}

// work converts counts into the time of one core.
func (n *Network[W]) work(nodes, arcs int64) time.Duration {
	if n.out.weights != nil {
		return time.Duration(110*nodes + 14*arcs)
	}
	return time.Duration(30*nodes + 5*arcs)
}

// Walk returns the length of a path along the edges that carry a load, or infinity if
// two consecutive nodes have no such edge. The network must have capacities.
func (n *Network[W]) Walk(path []int32, load float64) (length W) {
	infinity := graph.Infinity[W]()
	for i := 1; i < len(path) && length < infinity; i++ {
		shortest := infinity
		for arc := n.out.offsets[path[i-1]]; arc < n.out.offsets[path[i-1]+1]; arc++ {
			if n.out.heads[arc] == path[i] && n.out.capacities[arc] >= load {
				shortest = min(shortest, n.out.weights[arc])
			}
		}
		length += shortest
	}
	return min(length, infinity)
}
