package capacity

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Pair is an ordered pair of nodes.
type Pair struct{ Source, Target int32 }

// Query names the pairs wanted: those in Pairs, or else each of Sources with
// each of Targets, where an empty list stands for every node. So the zero value
// asks for all pairs. Repeats count once.
type Query struct {
	Pairs            []Pair
	Sources, Targets []int32
}

// rootedQuery is a query arranged for searching. A search starts at each root, and
// looks for that root's ends.
type rootedQuery struct {
	// backward is set if the roots are the targets, because those are fewer.
	backward bool
	roots    []int32
	// ends holds a sorted list for each root, or one list that serves them all.
	ends [][]int32
}

// endsOf returns the ends of the i-th root.
func (rooted *rootedQuery) endsOf(i int) []int32 { return rooted.ends[min(i, len(rooted.ends)-1)] }

// restrict keeps the roots from first up to end.
func (rooted *rootedQuery) restrict(first, end int64) {
	compare := func(root int32, bound int64) int { return cmp.Compare(int64(root), bound) }
	from, _ := slices.BinarySearchFunc(rooted.roots, first, compare)
	to, _ := slices.BinarySearchFunc(rooted.roots, max(first, end), compare)
	if len(rooted.ends) > 1 {
		rooted.ends = rooted.ends[from:to]
	}
	rooted.roots = rooted.roots[from:to]
}

// RootsAreTargets reports whether the searches start at the query's targets, which
// they do if there are fewer targets than sources. A shard is a range of the nodes at
// which searches start.
//
// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
func (q Query) RootsAreTargets(nodes int) bool {
	rooted, _ := newRootedQuery(q, nodes)
	return rooted.backward
}

func newRootedQuery(q Query, nodes int) (rootedQuery, error) {
	sources, targets := slices.Clone(q.Sources), slices.Clone(q.Targets)
	if len(q.Pairs) > 0 && len(sources)+len(targets) > 0 {
		return rootedQuery{}, errors.New("a query lists pairs, or sources and targets, but not both")
	}
	for _, pair := range q.Pairs {
		sources, targets = append(sources, pair.Source), append(targets, pair.Target)
	}
	sources, sourceErr := distinctNodes(sources, nodes)
	targets, targetErr := distinctNodes(targets, nodes)
	if err := errors.Join(sourceErr, targetErr); err != nil {
		return rootedQuery{}, err
	}
	rooted := rootedQuery{roots: sources, ends: [][]int32{targets}}
	if len(targets) < len(sources) {
		rooted = rootedQuery{backward: true, roots: targets, ends: [][]int32{sources}}
	}
	if len(q.Pairs) > 0 {
		rooted.group(q.Pairs)
	}
	return rooted, nil
}

// distinctNodes sorts list in place, or lists every node if it is empty.
func distinctNodes(list []int32, nodes int) ([]int32, error) {
	if len(list) == 0 {
		list = make([]int32, nodes)
		for node := range list {
			list[node] = int32(node)
		}
		return list, nil
	}
	slices.Sort(list)
	if first, last := list[0], list[len(list)-1]; first < 0 || int(last) >= nodes {
		return nil, fmt.Errorf("the query names nodes from %d to %d, outside the network's %d", first, last, nodes)
	}
	return slices.Compact(list), nil
}

// group gives each root its own list of ends: the nodes that it is paired with.
func (rooted *rootedQuery) group(pairs []Pair) {
	rooted.ends = make([][]int32, len(rooted.roots))
	for _, pair := range pairs {
		root, end := pair.Source, pair.Target
		if rooted.backward {
			root, end = end, root
		}
		i, _ := slices.BinarySearch(rooted.roots, root)
		rooted.ends[i] = append(rooted.ends[i], end)
	}
	for i, ends := range rooted.ends {
		slices.Sort(ends)
		rooted.ends[i] = slices.Compact(ends)
	}
}
