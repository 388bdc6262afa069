package cyclic

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// A chain is a run of nodes that each have one way in and one way out. Every
// cycle takes all of a chain or none of it, so one search answers for the whole.
// A long chain also becomes one edge between its first and last node: keeping
// those two keeps the graph simple.
const longChain = 3

// arcs is a graph's compressed rows, in a form that can be rewired.
type arcs[W graph.Length] struct {
	offsets []uint32
	heads   []int32
	weights []W // nil while every arc is one hop
}

func arcsOf[W graph.Length](g *graph.Graph[W]) arcs[W] {
	offsets, heads := g.CSR()
	return arcs[W]{offsets, heads, g.ArcWeights()}
}

func (a *arcs[W]) from(node int32) []int32 { return a.heads[a.offsets[node]:a.offsets[node+1]] }

func (a *arcs[W]) degree(node int32) int64 { return int64(a.offsets[node+1] - a.offsets[node]) }

// detach stops a sharing memory with its graph, and gives it weights.
func (a *arcs[W]) detach() {
	a.heads, a.weights = slices.Clone(a.heads), slices.Clone(a.weights)
	if a.weights == nil {
		a.weights = slices.Repeat([]W{1}, len(a.heads))
	}
}

// rewire moves the arc from tail to old so that it ends at head.
func (a *arcs[W]) rewire(tail, old, head int32, weight W) {
	arc := int(a.offsets[tail]) + slices.Index(a.from(tail), old)
	a.heads[arc], a.weights[arc] = head, weight
}

// shortenChains fills in everything of the core but its graph and origins.
func (c *Core[W]) shortenChains() {
	g := c.Graph
	c.out, c.in = arcsOf(g), arcsOf(g.Reverse())
	c.Leader = slices.Repeat([]int32{none}, g.Nodes())
	c.chains = map[int32][]int32{}
	for node := range int32(g.Nodes()) {
		if !c.isLink(node) {
			c.Leader[node] = node
		}
	}
	var chain []int32
	for node := range int32(g.Nodes()) {
		if c.Leader[node] != none {
			continue
		}
		chain = c.chainAround(node, chain[:0])
		for _, link := range chain {
			c.Leader[link] = chain[0]
		}
		if len(chain) >= longChain {
			c.chains[chain[0]] = slices.Clone(chain)
		}
	}
	for node, leader := range c.Leader {
		if int(leader) == node {
			c.Leaders = append(c.Leaders, leader)
		}
	}
	if len(c.chains) > 0 {
		c.bypassChains()
	}
}

func (c *Core[W]) isLink(node int32) bool {
	if c.Graph.Directed() {
		return c.out.degree(node) == 1 && c.in.degree(node) == 1
	}
	return c.out.degree(node) == 2
}

// chainAround appends, in order, the chain that holds a link. If the chain closes
// on itself, that link is left out and leads itself, to give the chain its ends.
func (c *Core[W]) chainAround(link int32, chain []int32) []int32 {
	c.Leader[link] = link
	behind, ahead := c.in.from(link), c.out.from(link)
	chain, end := c.follow(&c.in, link, behind[0], chain)
	slices.Reverse(chain)
	if end != link {
		chain, _ = c.follow(&c.out, link, ahead[len(ahead)-1], append(chain, link))
	}
	return chain
}

// follow appends links from node onwards, and returns the node that ends them.
func (c *Core[W]) follow(way *arcs[W], previous, node int32, chain []int32) ([]int32, int32) {
	for c.Leader[node] == none {
		chain = append(chain, node)
		onward := way.from(node)
		next := onward[0]
		if next == previous {
			next = onward[len(onward)-1]
		}
		previous, node = node, next
	}
	return chain, node
}

func (c *Core[W]) bypassChains() {
	if c.out.detach(); c.Graph.Directed() {
		c.in.detach()
	} else {
		c.in = c.out
	}
	for _, chain := range c.chains {
		length, last := PathLength(c.Graph, chain), len(chain)-1
		c.out.rewire(chain[0], chain[1], chain[last], length)
		c.in.rewire(chain[last], chain[last-1], chain[0], length)
	}
}

// PathLength adds up the arcs between consecutive nodes of a path in g.
func PathLength[W graph.Length](g *graph.Graph[W], path []int32) W {
	if !g.Weighted() {
		return W(len(path) - 1)
	}
	var length W
	for i, head := range path[1:] {
		weight, _ := g.Weight(path[i], head)
		length += weight
	}
	return length
}

// Expand returns a cycle that a [Finder] found with its long chains put back.
// It may start at another of its nodes.
func (c *Core[W]) Expand(short []int32) []int32 {
	cycle := make([]int32, 0, len(short))
	for i, node := range short {
		chain := c.chains[node]
		switch last := len(chain) - 1; {
		case chain == nil:
			cycle = append(cycle, node)
		case short[(i+1)%len(short)] == chain[last]:
			cycle = append(cycle, chain[:last]...)
		default:
			cycle = append(cycle, chain[:last]...)
			slices.Reverse(cycle[len(cycle)-last:])
		}
	}
	return cycle
}

// takesShortcut reports whether a cycle that a [Finder] found skips a long chain.
func (c *Core[W]) takesShortcut(short []int32) bool {
	return len(c.chains) > 0 && slices.ContainsFunc(short, func(node int32) bool {
		return c.Leader[node] != node && c.chains[c.Leader[node]] != nil
	})
}
