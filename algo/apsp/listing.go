package apsp

// A result may list only some of the nodes. Paths cross the others, which get no
// row and no column.
//
// The listed nodes come first in each component. A method then needs to know nothing
// of them: it is asked for a range of rows, as in a shard, and each row is cut to a
// range of targets before it is tallied.

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// ArrangeListed is [Arrange] for a result that lists only the nodes of g below the
// given count. Blocks, rows and shards then use the numbers of [Arranged.Listed].
// Components without a listed node are left out of the graph.
func ArrangeListed[W graph.Length](g *graph.Graph[W], count int) *Arranged[W] {
	order, bounds := arrange(g)
	if count == g.Nodes() {
		return renumber(g, order, bounds)
	}
	kept, components, listed := make([]int32, 0, len(order)), []int32{0}, []int32{0}
	var crossed []int32
	for i := 1; i < len(bounds); i++ {
		first := len(kept)
		crossed = crossed[:0]
		for _, node := range order[bounds[i-1]:bounds[i]] {
			if int(node) < count {
				kept = append(kept, node)
			} else {
				crossed = append(crossed, node)
			}
		}
		if len(kept) > first {
			listed = append(listed, listed[len(listed)-1]+int32(len(kept)-first))
			kept = append(kept, crossed...)
			components = append(components, int32(len(kept)))
		}
	}
	a := renumber(g, kept, components)
	a.listed = listed
	return a
}

// Listed describes the nodes that a result lists. Its node i is nodes[i] of a.Graph,
// and components has the bounds of the components in the result's numbers. After
// [Arrange], these are the graph's own numbers.
func (a *Arranged[W]) Listed() (nodes, components []int32) {
	l := a.listing()
	return l.nodes(), l.listed
}

// WithCopies returns the same arrangement of g, in which each node of a.Graph has become
// the nodes from first[node] up to first[node+1]. Its Order is nil.
//
// Deprecated: This serves graphdist's own all-pairs job, and is not for use by programs.
func (a *Arranged[W]) WithCopies(g *graph.Graph[W], first []int32) *Arranged[W] {
	l, copied := a.listing(), &Arranged[W]{Graph: g, Components: []int32{0}, listed: []int32{0}}
	for i := range l.components() {
		c := l.component(i)
		copied.Components = append(copied.Components, first[c.end])
		copied.listed = append(copied.listed, copied.listed[i]+first[c.first+c.listed]-first[c.first])
	}
	return copied
}

func (a *Arranged[W]) listing() listing {
	if a.listed == nil {
		return listing{a.Components, a.Components}
	}
	return listing{a.Components, a.listed}
}

// listing has the bounds of the same components, in the graph's numbers and in the result's.
type listing struct{ all, listed []int32 }

// component is a range of the whole graph's nodes.
type component struct {
	first, end int32
	// The result lists so many of its first nodes, and numbers them from number on.
	listed, number int32
}

func (c component) nodes() int32 { return c.end - c.first }

func (l listing) components() int { return len(l.all) - 1 }

func (l listing) component(i int) component {
	return component{l.all[i], l.all[i+1], l.listed[i+1] - l.listed[i], l.listed[i]}
}

// slice returns the components from first up to end.
func (l listing) slice(first, end int) listing {
	return listing{l.all[first : end+1], l.listed[first : end+1]}
}

// holding returns the components that hold a range of the result's nodes, which is not empty.
func (l listing) holding(first, end int32) listing {
	from, _ := slices.BinarySearch(l.listed, first+1)
	to, _ := slices.BinarySearch(l.listed, end)
	return l.slice(from-1, to)
}

// size returns the number of nodes in the result.
func (l listing) size() int32 { return l.listed[len(l.listed)-1] }

// nodes returns the graph's number of each node of the result.
func (l listing) nodes() []int32 {
	nodes := make([]int32, 0, l.size())
	for i := range l.components() {
		c := l.component(i)
		for offset := range c.listed {
			nodes = append(nodes, c.first+offset)
		}
	}
	return nodes
}

// filledCells returns the cells in the rows of the listed nodes, before the rows are cut.
func (l listing) filledCells() (cells int64) {
	for i := range l.components() {
		c := l.component(i)
		cells += int64(c.listed) * int64(c.nodes())
	}
	return cells
}

// componentOf returns the component of one of the result's nodes.
func (l listing) componentOf(node int32) component { return l.holding(node, node+1).component(0) }
