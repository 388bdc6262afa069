package contraction

// Transit node routing, after Arz, Luxen and Sanders, "Transit Node Routing
// Reconsidered". A long path enters and leaves the transit nodes at one of the few
// access nodes of each of its ends, so its length can be looked up in the
// [TransitTable]. A locality filter detects the pairs that may be too near for that:
// those whose upward searches can enter a common region below the transit nodes.
//
// Departure: a region is not a Voronoi cell. From each node, follow the first upward
// arc that does not lead to a transit node, until there is none. The nodes that end at
// the same node form a region.

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// mostListed bounds the number of access nodes and of regions that a node may
	// list. A node with more falls back on an upward search.
	mostListed = 48

	itemsPerSlab, accessNodesPerTask = 1 << 12, 256
)

// access describes how one node reaches the transit nodes, or is reached from them.
type access[W graph.Length] struct {
	// nodes lists the access nodes with their distances, nearest first. The via of each is
	// the position, among the node's upward arcs, of the one that leads there.
	nodes []arc[W]
	// regions lists, in increasing order, the regions that the node's upward search
	// can enter before it reaches a transit node.
	regions []int32
	// overflowed is set, and the lists are empty, if one would exceed mostListed.
	overflowed bool
}

// FindAccessNodes adds each node's access nodes to the table: the few transit nodes
// through which its paths enter or leave the top of the hierarchy. A pair that is far
// apart then needs no search at all.
func (h *Hierarchy[W]) FindAccessNodes(ctx context.Context, t *TransitTable[W], workers int) (err error) {
	regions := h.regionsBelow(t.size)
	t.up, err = t.findAccess(ctx, h, regions, false, workers)
	if t.down = t.up; err == nil && !h.symmetric {
		t.down, err = t.findAccess(ctx, h, regions, true, workers)
	}
	return err
}

// regionsBelow returns the region of each rank below the given number of transit
// nodes.
func (h *Hierarchy[W]) regionsBelow(size int) []int32 {
	regions := make([]int32, len(h.nodeAt))
	for rank := int32(size); int(rank) < len(regions); rank++ {
		regions[rank] = rank
		for _, a := range h.up.of(rank) {
			if int(a.other) >= size {
				regions[rank] = regions[a.other]
				break
			}
		}
	}
	return regions
}

// findAccess finds the access nodes of every node in one direction. It works from the
// top down, because a node's depend on those of the nodes above it. A run of
// consecutive ranks with no arc among them is handled in parallel.
func (t *TransitTable[W]) findAccess(ctx context.Context, h *Hierarchy[W], regions []int32, inward bool, workers int) ([]access[W], error) {
	upward, _ := h.sides(inward)
	all, selves := make([]access[W], len(h.nodeAt)), make([]arc[W], t.size)
	for rank := range selves {
		selves[rank].other, all[rank].nodes = int32(rank), selves[rank:rank+1]
	}
	for first, end := t.size, t.size; first < len(all); first = end {
		inRun := func(a arc[W]) bool { return int(a.other) >= first }
		for end < len(all) && !slices.ContainsFunc(upward.of(int32(end)), inRun) {
			end++
		}
		err := parallel.Ranges(ctx, workers, end-first, accessNodesPerTask, func() func(int, int) error {
			f := &accessFinder[W]{TransitTable: t, all: all, inward: inward, limit: h.limit}
			return func(from, to int) error {
				for rank := first + from; rank < first+to; rank++ {
					all[rank] = f.find(upward.of(int32(rank)), regions[rank])
				}
				return nil
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// accessFinder is one worker's state for finding a node's access nodes from those of
// its upward neighbours.
type accessFinder[W graph.Length] struct {
	*TransitTable[W]
	all    []access[W]
	inward bool
	limit  W
	// candidates and mergedRegions are scratch space.
	candidates    []arc[W]
	mergedRegions []int32
	nodeSlab      slab[arc[W]]
	regionSlab    slab[int32]
}

func (f *accessFinder[W]) find(arcs []arc[W], region int32) access[W] {
	f.candidates, f.mergedRegions = f.candidates[:0], append(f.mergedRegions[:0], region)
	for i, a := range arcs {
		above := &f.all[a.other]
		if above.overflowed {
			return *above
		}
		for _, transit := range above.nodes {
			f.addCandidate(arc[W]{transit.other, int32(i), transit.weight + a.weight})
		}
		f.mergeRegions(above.regions)
	}
	slices.SortFunc(f.candidates, func(a, b arc[W]) int { return cmp.Compare(a.weight, b.weight) })
	kept := f.candidates[:0]
	for _, transit := range f.candidates {
		if !f.isDominated(kept, transit) {
			kept = append(kept, transit)
		}
	}
	if max(len(kept), len(f.mergedRegions)) > mostListed {
		return access[W]{overflowed: true}
	}
	return access[W]{nodes: f.nodeSlab.keep(kept), regions: f.regionSlab.keep(f.mergedRegions)}
}

func (f *accessFinder[W]) mergeRegions(regions []int32) {
	at := 0
	for _, region := range regions {
		for at < len(f.mergedRegions) && f.mergedRegions[at] < region {
			at++
		}
		if at == len(f.mergedRegions) || f.mergedRegions[at] != region {
			f.mergedRegions = slices.Insert(f.mergedRegions, at, region)
		}
	}
}

func (f *accessFinder[W]) addCandidate(offered arc[W]) {
	for i := range f.candidates {
		if known := &f.candidates[i]; known.other == offered.other {
			if offered.weight < known.weight {
				*known = offered
			}
			return
		}
	}
	if offered.weight <= f.limit {
		f.candidates = append(f.candidates, offered)
	}
}

// isDominated reports whether another access node is needless, because a path through
// one of those kept is at least as short.
func (f *accessFinder[W]) isDominated(kept []arc[W], other arc[W]) bool {
	for _, transit := range kept {
		from, to := transit.other, other.other
		if f.inward {
			from, to = to, from
		}
		if transit.weight+f.row(from)[to] <= other.weight {
			return true
		}
	}
	return false
}

// slab holds many short lists in few allocations, which grow as it is used.
type slab[T any] []T

func (s *slab[T]) keep(list []T) []T {
	if cap(*s)-len(*s) < len(list) {
		*s = make([]T, 0, min(2*cap(*s), itemsPerSlab)+len(list))
	}
	*s = append(*s, list...)
	return (*s)[len(*s)-len(list):]
}

// joins reports whether two ranks have their access nodes listed, and are so far apart that a
// shortest path leads through those.
func (t *TransitTable[W]) joins(source, target int32) bool {
	return t.up != nil && !t.up[source].overflowed && !t.down[target].overflowed && !overlap(t.up[source].regions, t.down[target].regions)
}

// distance looks up the distance between two ranks, if the table joins them.
func (t *TransitTable[W]) distance(source, target int32) (length W, certain bool) {
	if !t.joins(source, target) {
		return 0, false
	}
	up, down := &t.up[source], &t.down[target]
	length = graph.Infinity[W]()
	for _, entry := range up.nodes {
		row, onward := t.row(entry.other), graph.Infinity[W]()
		for _, exit := range down.nodes {
			onward = min(onward, row[exit.other]+exit.weight)
		}
		length = min(length, entry.weight+onward)
	}
	return length, true
}

// overlap reports whether two sorted lists have an item in common.
func overlap(a, b []int32) bool {
	for len(a) > 0 && len(b) > 0 && a[0] != b[0] {
		if a[0] < b[0] {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return len(a) > 0 && len(b) > 0
}
