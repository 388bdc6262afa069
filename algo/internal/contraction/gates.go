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

	itemsPerSlab, approachesPerTask = 1 << 12, 256
)

// approach is the way between a node and the summit.
type approach[W graph.Length] struct {
	// gates are summit nodes with their distances, nearest first.
	gates []arc[W]
	// regions lists, in rising order, those that a climb below the summit can enter.
	regions []int32
	// crowded is set if the lists would be too long.
	crowded bool
}

// FindGates lists the few summit nodes by which each other node enters and
// leaves the summit. A pair that is not near then needs no search at all.
func (h *Hierarchy[W]) FindGates(ctx context.Context, s *Summit[W], workers int) (err error) {
	regions := h.regionsBelow(s.size)
	s.up, err = s.approaches(ctx, h, regions, false, workers)
	if s.down = s.up; err == nil && !h.symmetric {
		s.down, err = s.approaches(ctx, h, regions, true, workers)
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

// approaches works from the top down, in runs of nodes with no arc among them.
func (s *Summit[W]) approaches(ctx context.Context, h *Hierarchy[W], regions []int32, inward bool, workers int) ([]approach[W], error) {
	along, _ := h.sides(inward)
	all, selves := make([]approach[W], len(h.nodeAt)), make([]arc[W], s.size)
	for rank := range selves {
		selves[rank].other, all[rank].gates = int32(rank), selves[rank:rank+1]
	}
	for first, end := s.size, s.size; first < len(all); first = end {
		inRun := func(a arc[W]) bool { return int(a.other) >= first }
		for end < len(all) && !slices.ContainsFunc(along.of(int32(end)), inRun) {
			end++
		}
		err := parallel.Ranges(ctx, workers, end-first, approachesPerTask, func() func(int, int) error {
			g := &gatekeeper[W]{Summit: s, all: all, inward: inward, limit: h.limit}
			return func(from, to int) error {
				for rank := first + from; rank < first+to; rank++ {
					all[rank] = g.approach(along.of(int32(rank)), regions[rank])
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

// gatekeeper finds a node's approach from those of the nodes above it.
type gatekeeper[W graph.Length] struct {
	*Summit[W]
	all    []approach[W]
	inward bool
	limit  W
	// offered and entered are scratch space.
	offered []arc[W]
	entered []int32
	gates   slab[arc[W]]
	regions slab[int32]
}

func (g *gatekeeper[W]) approach(arcs []arc[W], region int32) approach[W] {
	g.offered, g.entered = g.offered[:0], append(g.entered[:0], region)
	for _, a := range arcs {
		above := &g.all[a.other]
		if above.crowded {
			return *above
		}
		for _, gate := range above.gates {
			g.offer(gate.other, gate.weight+a.weight)
		}
		g.enter(above.regions)
	}
	slices.SortFunc(g.offered, func(a, b arc[W]) int { return cmp.Compare(a.weight, b.weight) })
	gates := g.offered[:0]
	for _, gate := range g.offered {
		if !g.passedBy(gates, gate) {
			gates = append(gates, gate)
		}
	}
	if max(len(gates), len(g.entered)) > mostListed {
		return approach[W]{crowded: true}
	}
	return approach[W]{gates: g.gates.keep(gates), regions: g.regions.keep(g.entered)}
}

func (g *gatekeeper[W]) enter(regions []int32) {
	at := 0
	for _, region := range regions {
		for at < len(g.entered) && g.entered[at] < region {
			at++
		}
		if at == len(g.entered) || g.entered[at] != region {
			g.entered = slices.Insert(g.entered, at, region)
		}
	}
}

func (g *gatekeeper[W]) offer(rank int32, distance W) {
	for i := range g.offered {
		if known := &g.offered[i]; known.other == rank {
			known.weight = min(known.weight, distance)
			return
		}
	}
	if distance <= g.limit {
		g.offered = append(g.offered, arc[W]{other: rank, weight: distance})
	}
}

// passedBy reports whether one of the gates leads to another as quickly as its own way does.
func (g *gatekeeper[W]) passedBy(gates []arc[W], other arc[W]) bool {
	for _, gate := range gates {
		from, to := gate.other, other.other
		if g.inward {
			from, to = to, from
		}
		if gate.weight+g.row(from)[to] <= other.weight {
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
func (s *Summit[W]) distance(source, target int32) (length W, certain bool) {
	if s.up == nil {
		return 0, false
	}
	up, down := &s.up[source], &s.down[target]
	if up.crowded || down.crowded || overlap(up.regions, down.regions) {
		return 0, false
	}
	length = graph.Infinity[W]()
	for _, entry := range up.gates {
		row, onward := s.row(entry.other), graph.Infinity[W]()
		for _, exit := range down.gates {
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
