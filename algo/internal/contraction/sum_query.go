package contraction

// A transit table holds distances and no paths. But the distances show the way: from the
// less important of two nodes, a shortest path takes an arc that leaves the least to go.
// That recovers a path's few arcs in the hierarchy, whose sums are known.

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/pathsum"
)

// SumQuery is a [PairQuery] that also gives the sums of a shortest path, and that path. It is
// for one goroutine.
type SumQuery[W graph.Length] struct {
	*ArcSums[W]
	query *PairQuery[W]
	// The last walk is built from both ends until they meet: outward from the source, and
	// inward from the target.
	outward, inward walkEnd[W]
	sums            []int64
}

// walkEnd lists the ranks of a walk from one of its ends.
type walkEnd[W graph.Length] struct {
	ranks []int32
	// arcs has the positions in upward of the arcs between them.
	arcs []int
	// upward and arcSums are those of the arcs that lead on from there.
	upward  *adjacency[W]
	arcSums pathsum.Table
}

func (e *walkEnd[W]) last() int32 { return e.ranks[len(e.ranks)-1] }

// follow extends the walk by the arc at a position of upward.
func (e *walkEnd[W]) follow(position int) {
	e.ranks, e.arcs = append(e.ranks, e.upward.arcs[position].other), append(e.arcs, position)
}

func (e *walkEnd[W]) start(rank int32) { e.ranks, e.arcs = append(e.ranks[:0], rank), e.arcs[:0] }

// addTo adds up the walk's arcs. In a loop of its own, their cache misses overlap.
func (e *walkEnd[W]) addTo(sums []int64) {
	for _, position := range e.arcs {
		for i, value := range e.arcSums.Of(position) {
			sums[i] += value
		}
	}
}

// followAccess extends the walk to one of the access nodes of its last rank.
func (e *walkEnd[W]) followAccess(all []access[W], transit int32) {
	for rank := e.last(); rank != transit; rank = e.last() {
		first, listed := e.upward.offsets[rank], all[rank].nodes
		for listed[0].other != transit {
			listed = listed[1:]
		}
		e.follow(first + int(listed[0].via))
	}
}

// followSearch extends the walk to a rank that an upward search from its last one has reached.
func (e *walkEnd[W]) followSearch(from *upwardSearch[W], rank int32) {
	if rank != e.last() {
		e.followSearch(from, from.parent[rank])
		e.follow(e.upward.position(from.parent[rank], rank))
	}
}

// followNearest extends the walk by the arc that leaves the least to go. The distance that is
// left at a rank is cells[rank*stride]. It reports false if all are infinite.
func (e *walkEnd[W]) followNearest(cells []W, stride int) bool {
	best, nearest := graph.Infinity[W](), -1
	for i, a := range e.upward.of(e.last()) {
		if length := a.weight + cells[int(a.other)*stride]; length < best {
			best, nearest = length, i
		}
	}
	if nearest >= 0 {
		e.follow(e.upward.offsets[e.last()] + nearest)
	}
	return nearest >= 0
}

// NewQuery returns scratch space for queries. The table may be nil.
func (s *ArcSums[W]) NewQuery(table *TransitTable[W]) *SumQuery[W] {
	h := s.hierarchy
	return &SumQuery[W]{s, h.NewPairQuery(table), walkEnd[W]{upward: &h.up, arcSums: s.up}, walkEnd[W]{upward: &h.down, arcSums: s.down}, make([]int64, s.width)}
}

// Find returns the distance and, if that is finite, the sums of a walk of that length. They are
// valid until the next call. isSimple is set if the walk is certain to repeat no node.
func (q *SumQuery[W]) Find(source, target int32) (length W, sums []int64, isSimple bool) {
	from, to, table := q.hierarchy.rankOf[source], q.hierarchy.rankOf[target], q.query.table
	q.outward.start(from)
	q.inward.start(to)
	if table != nil && table.joins(from, to) {
		length = q.leaveByAccessNodes(from, to)
	} else {
		length = q.leaveBySearches(source, target)
	}
	if length >= graph.Infinity[W]() {
		return length, nil, false
	}
	if !q.crossTable() {
		q.query.table = nil
		defer func() { q.query.table = table }()
		return q.Find(source, target)
	}
	clear(q.sums)
	q.outward.addTo(q.sums)
	q.inward.addTo(q.sums)
	// A loop in a shortest walk has two or more arcs, and no length.
	return length, q.sums[:q.count], q.width == q.count || q.sums[q.count] < 2
}

// Walk returns the nodes of the walk that Find found last.
func (q *SumQuery[W]) Walk() []int32 {
	ranks := slices.Concat(q.inward.ranks, q.outward.ranks[:len(q.outward.ranks)-1])
	slices.Reverse(ranks[len(q.inward.ranks):])
	return q.hierarchy.unpack(ranks)
}

// leaveByAccessNodes extends both ends to the best two access nodes, and returns the distance.
func (q *SumQuery[W]) leaveByAccessNodes(from, to int32) W {
	t := q.query.table
	best, entry, exit := graph.Infinity[W](), from, to
	for _, first := range t.up[from].nodes {
		row := t.row(first.other)
		for _, last := range t.down[to].nodes {
			if length := first.weight + (row[last.other] + last.weight); length < best {
				best, entry, exit = length, first.other, last.other
			}
		}
	}
	q.outward.followAccess(t.up, entry)
	q.inward.followAccess(t.down, exit)
	return q.hierarchy.within(best)
}

// leaveBySearches extends both ends as far as their upward searches went, and returns the distance.
func (q *SumQuery[W]) leaveBySearches(source, target int32) W {
	query := q.query
	length := query.Distance(source, target)
	if length >= graph.Infinity[W]() {
		return length
	}
	entry, exit := query.meeting, query.meeting
	for i := 0; query.table != nil && i < len(query.forward.deferred); i++ {
		first := query.forward.deferred[i]
		row, before := query.table.row(first), query.forward.distance[first]
		for _, last := range query.backward.deferred {
			if before+(row[last]+query.backward.distance[last]) <= length {
				entry, exit = first, last
			}
		}
	}
	q.outward.followSearch(query.forward, entry)
	q.inward.followSearch(query.backward, exit)
	return length
}

// crossTable extends both ends from two transit nodes until they meet. It reports false if it
// goes round in the core, which weightless arcs can cause.
func (q *SumQuery[W]) crossTable() bool {
	h, t := q.hierarchy, q.query.table
	for found, coreSteps := true, int32(0); found && coreSteps <= h.core; {
		entry, exit := q.outward.last(), q.inward.last()
		switch {
		case entry == exit:
			return true
		case exit > entry && exit >= h.core:
			found = q.inward.followNearest(t.row(entry), 1)
		case h.symmetric: // The exit's row is its column too, and lies in fewer cache lines.
			found = q.outward.followNearest(t.row(exit), 1)
		default:
			found = q.outward.followNearest(t.cells[exit:], t.size)
		}
		if max(entry, exit) < h.core {
			coreSteps++
		}
	}
	return false
}
