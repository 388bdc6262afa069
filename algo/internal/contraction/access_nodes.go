package contraction

// Transit node routing, after Arz, Luxen and Sanders, "Transit Node Routing
// Reconsidered". Departure: a region is not a Voronoi cell, but the nodes whose
// first arcs upward end at the same node below the summit.

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// mostListed bounds the gates and the regions of a node. One with more has to climb.
	mostListed = 48

	itemsPerSlab, accessNodesPerTask = 1 << 12, 256
)

// access is the way between a node and the summit.
type access[W graph.Length] struct {
	// nodes are summit nodes with their distances, nearest first.
	nodes []arc[W]
	// regions lists, in rising order, those that a climb below the summit can enter.
	regions []int32
	// overflowed is set if the lists would be too long.
	overflowed bool
}

// FindAccessNodes lists the few summit nodes by which each other node enters and
// leaves the summit. A pair that is not near then needs no search at all.
func (h *Hierarchy[W]) FindAccessNodes(ctx context.Context, s *TransitTable[W], workers int) (err error) {
	regions := h.regionsBelow(s.size)
	s.up, err = s.findAccess(ctx, h, regions, false, workers)
	if s.down = s.up; err == nil && !h.symmetric {
		s.down, err = s.findAccess(ctx, h, regions, true, workers)
	}
	return err
}

// regionsBelow returns the region of each rank below a summit.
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

// findAccess works from the top down, in runs of nodes with no arc among them.
func (s *TransitTable[W]) findAccess(ctx context.Context, h *Hierarchy[W], regions []int32, inward bool, workers int) ([]access[W], error) {
	upward, _ := h.sides(inward)
	all, selves := make([]access[W], len(h.nodeAt)), make([]arc[W], s.size)
	for rank := range selves {
		selves[rank].other, all[rank].nodes = int32(rank), selves[rank:rank+1]
	}
	for first, end := s.size, s.size; first < len(all); first = end {
		inRun := func(a arc[W]) bool { return int(a.other) >= first }
		for end < len(all) && !slices.ContainsFunc(upward.of(int32(end)), inRun) {
			end++
		}
		err := parallel.Ranges(ctx, workers, end-first, accessNodesPerTask, func() func(int, int) error {
			f := &accessFinder[W]{TransitTable: s, all: all, inward: inward, limit: h.limit}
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

// accessFinder finds a node's approach from those of the nodes above it.
type accessFinder[W graph.Length] struct {
	*TransitTable[W]
	all    []access[W]
	inward bool
	limit  W
	// candidates and entered are scratch space.
	candidates    []arc[W]
	mergedRegions []int32
	nodeSlab      slab[arc[W]]
	regionSlab    slab[int32]
}

func (f *accessFinder[W]) find(arcs []arc[W], region int32) access[W] {
	f.candidates, f.mergedRegions = f.candidates[:0], append(f.mergedRegions[:0], region)
	for _, a := range arcs {
		above := &f.all[a.other]
		if above.overflowed {
			return *above
		}
		for _, transit := range above.nodes {
			f.addCandidate(transit.other, transit.weight+a.weight)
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

func (f *accessFinder[W]) addCandidate(rank int32, distance W) {
	for i := range f.candidates {
		if known := &f.candidates[i]; known.other == rank {
			known.weight = min(known.weight, distance)
			return
		}
	}
	if distance <= f.limit {
		f.candidates = append(f.candidates, arc[W]{other: rank, weight: distance})
	}
}

// isDominated reports whether one of the gates leads to another as quickly as its own way does.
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

// distance returns false if a shortest path might stay below the summit.
func (s *TransitTable[W]) distance(source, target int32) (length W, certain bool) {
	if s.up == nil {
		return 0, false
	}
	up, down := &s.up[source], &s.down[target]
	if up.overflowed || down.overflowed || overlap(up.regions, down.regions) {
		return 0, false
	}
	length = graph.Infinity[W]()
	for _, entry := range up.nodes {
		row, onward := s.row(entry.other), graph.Infinity[W]()
		for _, exit := range down.nodes {
			onward = min(onward, row[exit.other]+exit.weight)
		}
		length = min(length, entry.weight+onward)
	}
	return length, true
}

// overlap reports whether two rising lists have an item in common.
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
