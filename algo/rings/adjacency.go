package rings

import "github.com/graphdist/graphdist/algo/graph"

// arc is an edge as one side of a search sees it. The backward side has the complement of each
// time, so that its times rise too.
type arc struct {
	time       int64
	head, edge int32
}

// always is the time of an arc in a graph without times. It is before its own complement, so
// the two sides can always meet.
const always = -1

// adjacency lists each node's arcs by time or, in a graph without times, by head.
type adjacency[W graph.Length] struct {
	offsets []uint32
	arcs    []arc
	// weights is nil for hops.
	weights []W
	isTimed bool
}

func (a *adjacency[W]) weight(i uint32) W {
	if a.weights == nil {
		return 1
	}
	return a.weights[i]
}

// span is a range of arcs, and the label that they are to extend.
type span struct {
	label     int32
	from, end uint32
}

func (s span) size() int { return int(s.end - s.from) }

// between returns those of a node's arcs whose times are from first to last.
func (a *adjacency[W]) between(node int32, first, last int64) span {
	from, end := a.offsets[node], a.offsets[node+1]
	if !a.isTimed {
		return span{from: from, end: end}
	}
	if from < end && a.arcs[from].time < first {
		from = a.after(from, end, first-1)
	}
	if from < end && a.arcs[from].time > last {
		end = from
	} else if from < end && a.arcs[end-1].time > last {
		end = a.after(from, end, last)
	}
	return span{from: from, end: end}
}

// after returns the first arc of a range that is later than time, or its end.
func (a *adjacency[W]) after(from, end uint32, time int64) uint32 {
	for from < end {
		if middle := from + (end-from)/2; a.arcs[middle].time > time {
			end = middle
		} else {
			from = middle + 1
		}
	}
	return from
}

// towards returns the arcs of a span that lead to head. The graph has no times.
func (a *adjacency[W]) towards(s span, head int32) span {
	for end := s.end; s.from < end; {
		if middle := s.from + (end-s.from)/2; a.arcs[middle].head >= head {
			end = middle
		} else {
			s.from = middle + 1
		}
	}
	end := s.from
	for end < s.end && a.arcs[end].head == head {
		end++
	}
	return span{s.label, s.from, end}
}
