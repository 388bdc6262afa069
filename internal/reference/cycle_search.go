package reference

import (
	"time"

	"github.com/graphdist/graphdist/algo/graph"
)

// CycleSearchBytes is the scratch space of a [CycleSearch] for each node.
const CycleSearchBytes = SearchBytes

// Peeled marks the nodes that go when those are removed, again and again, that lack a way
// in or a way out. None of them is on a cycle.
func Peeled[W graph.Length](g *graph.Graph[W]) []bool { return peelWithout(g, nil) }

// peelWithout starts by removing the given nodes.
func peelWithout[W graph.Length](g *graph.Graph[W], removed []int32) []bool {
	peeled, fewest, directions := make([]bool, g.Nodes()), int32(2), []*graph.Graph[W]{g}
	if g.Directed() {
		fewest, directions = 1, append(directions, g.Reverse())
	}
	degrees := make([]int32, g.Nodes())
	for _, direction := range directions {
		var stack []int32
		for node := range int32(g.Nodes()) {
			degrees[node] = int32(direction.Degree(node))
		}
		for _, node := range removed {
			degrees[node] = 0
		}
		for node := range int32(g.Nodes()) {
			if degrees[node] < fewest {
				stack = append(stack, node)
			}
		}
		for opposite := direction.Reverse(); len(stack) > 0; {
			node := stack[len(stack)-1]
			peeled[node], stack = true, stack[:len(stack)-1]
			for _, tail := range opposite.Neighbors(node) {
				if degrees[tail]--; degrees[tail] == fewest-1 {
					stack = append(stack, tail)
				}
			}
		}
	}
	return peeled
}

// CycleSearch is [ShortestCycle] by searches that stop as soon as they can.
type CycleSearch[W graph.Length] struct {
	// Cut, if set, has the peeled nodes that the search was made with.
	Cut *Cut[W]

	search *Search[W]
	peeled []bool
	// In an undirected graph, branches gives for each labelled node the position of the
	// root's edge that leads to it, and open counts each branch's unsettled nodes.
	branches, open []int32
}

// NewCycleSearch takes the network's [Peeled] nodes. Cycles longer than horizon come out
// as infinity.
func (n *Network[W]) NewCycleSearch(peeled []bool, horizon W) *CycleSearch[W] {
	c := &CycleSearch[W]{search: n.NewSearch(), peeled: peeled}
	c.search.Horizon = horizon
	sides := []*side[W]{&c.search.forward}
	if n.directed {
		sides = append(sides, &c.search.backward)
	} else {
		c.branches = make([]int32, n.Nodes())
	}
	for _, side := range sides {
		side.reset(n.out, 0, horizon)
		for node, gone := range peeled {
			if gone {
				side.distances[node] = -1 // no path improves on this, so none enters the node
			}
		}
	}
	return c
}

// Work is the counted work of all searches so far.
func (c *CycleSearch[W]) Work() time.Duration { return c.search.Work() }

// Through returns the length of the shortest cycle through a node, or infinity.
func (c *CycleSearch[W]) Through(root int32) W {
	if c.Cut == nil {
		return c.amongUnpeeled(root)
	}
	return min(c.Cut.Through[root], c.amongUnpeeled(root))
}

func (c *CycleSearch[W]) amongUnpeeled(root int32) W {
	s := c.search
	if c.peeled[root] {
		s.started++
		return graph.Infinity[W]()
	}
	if s.reset(&s.forward, false); !s.network.directed {
		return c.joinBranches(root)
	}
	s.reset(&s.backward, true)
	s.backward.label(root, 0)
	return s.meet(s.forward.relax(root, 0, s.backward.distances))
}

// joinBranches grows a shortest-path tree. An edge between two of its branches closes a
// cycle through the root, and the shortest has both ends within half its length.
func (c *CycleSearch[W]) joinBranches(root int32) W {
	s, infinity := &c.search.forward, graph.Infinity[W]()
	s.label(root, 0)
	s.pop()
	s.relax(root, 0, nil)
	firsts := s.seen[1:]
	c.open = c.open[:0]
	for branch, node := range firsts {
		c.branches[node], c.open = int32(branch), append(c.open, 1)
	}
	best, growing := infinity, len(firsts)
	// Until two branches have met, the last one that grows can meet no other.
	for best < infinity || growing > 1 {
		tail, distance := s.peek()
		if distance >= infinity || 2*distance >= best || 2*distance > s.horizon {
			break
		}
		s.pop()
		s.scanned += s.degree(tail)
		branch := c.branches[tail]
		for arc := s.offsets[tail]; arc < s.offsets[tail+1]; arc++ {
			head, through := s.heads[arc], distance+s.weight(arc)
			known := s.distances[head]
			switch {
			case known < 0 || through > s.horizon || head == root && tail == firsts[branch]:
				continue
			case known >= infinity:
				c.open[branch]++
			case head == root || c.branches[head] != branch:
				best = min(best, through+known)
			}
			if through < known {
				s.label(head, through)
				c.branches[head] = branch
			}
		}
		if c.open[branch]--; c.open[branch] == 0 {
			growing--
		}
	}
	if best > s.horizon {
		return infinity
	}
	return best
}
