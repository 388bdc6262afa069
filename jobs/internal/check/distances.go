package check

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
)

// DistanceSampler samples by searches for distances.
type DistanceSampler[W graph.Length] = Sampler[W, *reference.Search[W]]

// DistanceBytes is the memory of a check of distances that compares the default number of values.
func DistanceBytes(nodes int) int64 {
	return ScratchBytes(nodes, reference.SearchBytes) + 8*int64(nodes) + min(keptBytes*reservoirValues, 1<<10*int64(nodes))
}

// NewDistanceSampler returns a sampler whose searches stop at the checker's horizon.
func NewDistanceSampler[W graph.Length](c *Checker[W], network *reference.Network[W]) *DistanceSampler[W] {
	return NewSampler(c, reference.SearchBytes*int64(network.Nodes()), func() *reference.Search[W] {
		search := network.NewSearch()
		search.Horizon = c.Horizon()
		return search
	})
}

// Group holds pairs that share an end, so that one search can serve them all.
type Group struct {
	Root int32
	// Inward is set if Root is their target.
	Inward bool
	// Members has the pairs' positions, and Others their other ends.
	Members, Others []int32
}

// GroupByEnd puts each of so many pairs with whichever of its ends more pairs share.
func GroupByEnd(count int, ends func(i int) (source, target int32)) []Group {
	type member struct{ root, other, position int32 }
	asSource, asTarget := make(map[int32]int32, count), make(map[int32]int32, count)
	for i := range count {
		source, target := ends(i)
		asSource[source]++
		asTarget[target]++
	}
	members := make([]member, count)
	for i := range members {
		source, target := ends(i)
		if members[i] = (member{source, target, int32(i)}); asTarget[target] > asSource[source] {
			members[i] = member{^target, source, int32(i)}
		}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Or(cmp.Compare(a.root, b.root), cmp.Compare(a.position, b.position)) })
	var groups []Group
	positions, others, first := make([]int32, count), make([]int32, count), 0
	for i, m := range members {
		if positions[i], others[i] = m.position, m.other; i+1 == count || members[i+1].root != m.root {
			groups, first = append(groups, Group{max(m.root, ^m.root), m.root < 0, positions[first : i+1], others[first : i+1]}), i+1
		}
	}
	return groups
}

// Cheapest returns the units that are not done, in the order of their rising cost.
func Cheapest(done []bool, cost func(unit int) float64) []int {
	var units []int
	costs := make([]float64, len(done))
	for unit := range done {
		if !done[unit] {
			units, costs[unit] = append(units, unit), cost(unit)
		}
	}
	slices.SortFunc(units, func(a, b int) int { return cmp.Or(cmp.Compare(costs[a], costs[b]), cmp.Compare(a, b)) })
	return units
}

// Positions returns each node's position in a list, or -1.
func Positions(nodes int, list []int32) []int32 {
	positions := slices.Repeat([]int32{-1}, nodes)
	for position, node := range list {
		positions[node] = int32(position)
	}
	return positions
}
