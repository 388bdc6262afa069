package contraction

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Router answers one pair at a time, for one goroutine.
type Router[W graph.Length] struct {
	hierarchy         *Hierarchy[W]
	summit            *Summit[W]
	forward, backward *climb[W]
	best              W
	// turn is the most important node of the best route.
	turn int32
}

// NewRouter returns a router. With a summit it is many times as fast, but has no paths.
func (h *Hierarchy[W]) NewRouter(summit *Summit[W]) *Router[W] {
	return &Router[W]{hierarchy: h, summit: summit, forward: newClimb(h), backward: newClimb(h)}
}

// Distance returns infinity if no path is within the hierarchy's limit.
func (r *Router[W]) Distance(source, target int32) W {
	h := r.hierarchy
	ceiling := h.core
	if r.summit != nil {
		if length, certain := r.summit.distance(h.rankOf[source], h.rankOf[target]); certain {
			return h.within(length)
		}
		ceiling = int32(r.summit.size)
	}
	r.best = graph.Infinity[W]()
	r.forward.start(h.rankOf[source], false, ceiling)
	r.backward.start(h.rankOf[target], true, ceiling)
	for min(r.forward.radius(), r.backward.radius()) < r.best {
		side := r.forward
		if r.backward.radius() < side.radius() {
			side = r.backward
		}
		rank, _ := side.step()
		r.offer(rank)
	}
	if r.summit != nil {
		r.crossSummit()
	} else {
		r.crossCore()
	}
	return h.within(r.best)
}

func (r *Router[W]) offer(rank int32) {
	if route := r.forward.distance[rank] + r.backward.distance[rank]; route < r.best {
		r.best, r.turn = route, rank
	}
}

func (r *Router[W]) crossSummit() {
	best, exits, toTarget := r.best, r.backward.held, r.backward.distance
	for _, entry := range r.forward.held {
		row, onward := r.summit.row(entry), graph.Infinity[W]()
		for _, exit := range exits {
			onward = min(onward, row[exit]+toTarget[exit])
		}
		best = min(best, r.forward.distance[entry]+onward)
	}
	r.best = best
}

// crossCore is a plain two-sided search from the core nodes that the climbs reached.
func (r *Router[W]) crossCore() {
	for _, rank := range r.forward.held {
		r.offer(rank)
	}
	r.forward.release()
	r.backward.release()
	for r.forward.radius()+r.backward.radius() < r.best {
		side := r.forward
		if r.backward.heap.Len() < side.heap.Len() {
			side = r.backward
		}
		if rank, expanded := side.step(); expanded {
			for _, a := range side.along.of(rank) {
				r.offer(a.other)
			}
		}
	}
}

// Path returns a walk of the last distance, which must be finite.
func (r *Router[W]) Path() []int32 {
	ranks := r.backward.appendRanksBack(nil, r.turn)
	slices.Reverse(ranks)
	return r.hierarchy.unpack(r.forward.appendRanksBack(ranks[:len(ranks)-1], r.turn))
}
