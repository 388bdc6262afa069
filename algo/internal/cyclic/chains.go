package cyclic

import "slices"

// A chain is a path of nodes that each have one way in and one way out. A cycle
// takes all of a chain or none of it, so one search serves all its nodes.
//
// A chain of at least longChain nodes is also bypassed by a shortcut: one edge from
// its first node to its last. Keeping those two nodes keeps the graph simple.
const (
	longChain = 3
	// longChainOfHops replaces longChain if the graph has no weights. A shortcut
	// has a weight, so a cycle that takes one needs Dijkstra's search and not BFS.
	// That costs more than walking a chain shorter than this.
	longChainOfHops = 12
)

// shortenChains finds the representatives, and bypasses the long chains with
// shortcuts.
func (c *Core[W]) shortenChains() {
	long := longChainOfHops
	if c.weighted {
		long = longChain
	}
	c.Representative = slices.Repeat([]int32{none}, c.Nodes())
	c.chains = map[int32][]int32{}
	for node := range int32(c.Nodes()) {
		if !c.isChainNode(node) {
			c.Representative[node] = node
		}
	}
	var chain []int32
	for node := range int32(c.Nodes()) {
		if c.Representative[node] != none {
			continue
		}
		chain = c.chainAround(node, chain[:0])
		for _, inner := range chain {
			c.Representative[inner] = chain[0]
		}
		if len(chain) >= long {
			c.chains[chain[0]] = slices.Clone(chain)
		}
	}
	c.Representatives = make([]int32, 0, c.Nodes())
	for node, representative := range c.Representative {
		if int(representative) == node {
			c.Representatives = append(c.Representatives, representative)
		}
	}
	if len(c.chains) > 0 {
		c.bypassChains()
	}
}

func (c *Core[W]) isChainNode(node int32) bool {
	if c.directed {
		return c.out.degree(node) == 1 && c.in.degree(node) == 1
	}
	return c.out.degree(node) == 2
}

// chainAround appends, in order, the nodes of the chain that holds the node inner.
// If the chain is a whole cycle, inner is left out and represents itself, so that
// the rest has two ends.
func (c *Core[W]) chainAround(inner int32, chain []int32) []int32 {
	c.Representative[inner] = inner
	behind, ahead := c.in.from(inner), c.out.from(inner)
	chain, end := c.follow(&c.in, inner, behind[0], chain)
	slices.Reverse(chain)
	if end != inner {
		chain, _ = c.follow(&c.out, inner, ahead[len(ahead)-1], append(chain, inner))
	}
	return chain
}

// follow walks along a chain, from node onwards and away from previous. It appends
// the nodes that it passes, and also returns the node at which it stops, which is
// the first that has a representative.
func (c *Core[W]) follow(adjacency *arcs[W], previous, node int32, chain []int32) ([]int32, int32) {
	for c.Representative[node] == none {
		chain = append(chain, node)
		onward := adjacency.from(node)
		next := onward[0]
		if next == previous {
			next = onward[len(onward)-1]
		}
		previous, node = node, next
	}
	return chain, node
}

func (c *Core[W]) bypassChains() {
	if c.out.makeMutable(); c.directed {
		c.in.makeMutable()
	} else {
		c.in = c.out
	}
	for _, chain := range c.chains {
		var length W
		last := len(chain) - 1
		for i, inner := range chain[:last] {
			length += c.out.weights[c.out.find(inner, chain[i+1])]
		}
		c.out.rewire(chain[0], chain[1], chain[last], length)
		c.in.rewire(chain[last], chain[last-1], chain[0], length)
	}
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
		return c.Representative[node] != node && c.chains[c.Representative[node]] != nil
	})
}
