package contraction

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// PairQuery answers one pair at a time, by an upward search from each end. It is for
// one goroutine.
type PairQuery[W graph.Length] struct {
	hierarchy         *Hierarchy[W]
	table             *TransitTable[W]
	forward, backward *upwardSearch[W]
	best              W
	// meeting is the rank at which the two searches meet on the best path so far.
	meeting int32
}

// NewPairQuery returns scratch space for queries. The table may be nil. With a table,
// queries are many times as fast, but [PairQuery.Path] cannot be used.
func (h *Hierarchy[W]) NewPairQuery(table *TransitTable[W]) *PairQuery[W] {
	return &PairQuery[W]{hierarchy: h, table: table, forward: newUpwardSearch(h), backward: newUpwardSearch(h)}
}

// Distance returns infinity if no path is within the hierarchy's limit.
func (q *PairQuery[W]) Distance(source, target int32) W {
	h := q.hierarchy
	topRanks := h.core
	if q.table != nil {
		if length, certain := q.table.distance(h.rankOf[source], h.rankOf[target]); certain {
			return h.within(length)
		}
		topRanks = int32(q.table.size)
	}
	q.best = graph.Infinity[W]()
	q.forward.start(h.rankOf[source], false, topRanks)
	q.backward.start(h.rankOf[target], true, topRanks)
	for min(q.forward.radius(), q.backward.radius()) < q.best {
		side := q.forward
		if q.backward.radius() < side.radius() {
			side = q.backward
		}
		rank, _ := side.settleNext()
		q.tryMeeting(rank)
	}
	if q.table != nil {
		q.joinByTable()
	} else {
		q.searchCore()
	}
	return h.within(q.best)
}

func (q *PairQuery[W]) nanoseconds() int64 { return q.forward.nanoseconds() + q.backward.nanoseconds() }

func (q *PairQuery[W]) tryMeeting(rank int32) {
	if length := q.forward.distance[rank] + q.backward.distance[rank]; length < q.best {
		q.best, q.meeting = length, rank
	}
}

// joinByTable tries each pair of a transit node that the forward search reached and
// one that the backward search reached.
func (q *PairQuery[W]) joinByTable() {
	best, exits, toTarget := q.best, q.backward.dropStalled(), q.backward.distance
	for _, entry := range q.forward.dropStalled() {
		row, onward := q.table.row(entry), graph.Infinity[W]()
		for _, exit := range exits {
			onward = min(onward, row[exit]+toTarget[exit])
		}
		best = min(best, q.forward.distance[entry]+onward)
	}
	q.best = best
}

// searchCore runs bidirectional Dijkstra in the core, from the core nodes that the
// upward searches reached.
func (q *PairQuery[W]) searchCore() {
	for _, rank := range q.forward.deferred {
		q.tryMeeting(rank)
	}
	q.forward.resumeDeferred()
	q.backward.resumeDeferred()
	for q.forward.radius()+q.backward.radius() < q.best {
		side := q.forward
		if q.backward.heap.Len() < side.heap.Len() {
			side = q.backward
		}
		if rank, expanded := side.settleNext(); expanded {
			for _, a := range side.relaxed.of(rank) {
				q.tryMeeting(a.other)
			}
		}
	}
}

// Path returns a walk whose length is the last distance, which must be finite.
func (q *PairQuery[W]) Path() []int32 {
	ranks := q.backward.appendRanksBack(nil, q.meeting)
	slices.Reverse(ranks)
	return q.hierarchy.unpack(q.forward.appendRanksBack(ranks[:len(ranks)-1], q.meeting))
}
