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
	// noThrough is nil, or marks the nodes that no path may cross.
	noThrough []bool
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
	return &Network[W]{directed: g.Directed(), out: arcsOf(g), in: sync.OnceValue(func() adjacency[W] { return arcsOf(g.Reverse()) })}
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

// NoThrough makes the network's searches refuse to cross the given nodes, and returns it.
func (n *Network[W]) NoThrough(nodes []int32) *Network[W] {
	if len(nodes) > 0 {
		n.noThrough = make([]bool, n.Nodes())
	}
	for _, node := range nodes {
		n.noThrough[node] = true
	}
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

// work converts counts into the time of one core. A large network misses the caches more.
func (n *Network[W]) work(nodes, arcs int64) time.Duration {
	const largeNodes = 1 << 18
	perNode, perArc, size := int64(25), int64(4), largeNodes+min(int64(n.Nodes()), largeNodes)
	if n.out.weights != nil {
		perNode, perArc = 130, 14
	}
	return time.Duration(nodes*(perNode*size/largeNodes) + arcs*(perArc*size/largeNodes))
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
