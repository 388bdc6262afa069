package rings

// The search from one node, the root, is a bidirectional label-setting search. A cycle
// leaves the root by one arc and returns by another. Cutting a loop out of the walk between
// them keeps its times in order and its two ends, so the shortest such walk is simple.
//
// A node keeps each label that is shorter or earlier than its others, and where tags matter
// the two best with different tags. With a window, the root's arcs are searched in groups
// that must return by the same time. Arcs with no arc back in their window start no search
// (Kumar and Calders, "2SCENT: An Efficient Algorithm for Enumerating All Simple Temporal
// Cycles", VLDB 2018).

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// search reports whether a cycle within the bound leaves by an arc of first and returns by one of last.
func (f *finder[W]) search(first, last span) bool {
	ahead, behind := f.startSides(first, last)
	ahead.avoid, behind.avoid = f.onlyTag(behind), f.onlyTag(ahead)
	ahead.isTagged, behind.isTagged = f.hasTags && ahead.avoid == none, f.hasTags && behind.avoid == none
	f.expand(ahead, behind)
	return f.meet()
}

// startSides starts a search without tags.
func (f *finder[W]) startSides(first, last span) (ahead, behind *side[W]) {
	ahead, behind = &f.sides[forward], &f.sides[backward]
	ahead.start(f.root, first, ^f.in.arcs[last.from].time)
	behind.start(f.root, last, ^f.out.arcs[first.from].time)
	ahead.avoid, behind.avoid, ahead.isTagged, behind.isTagged = none, none, false, false
	f.best = graph.Infinity[W]()
	f.bound = min(f.bound, justBelow(f.best))
	return ahead, behind
}

// meet grows the cheaper side until it has the shortest cycle, and reports whether there is one.
func (f *finder[W]) meet() bool {
	ahead, behind, infinity := &f.sides[forward], &f.sides[backward], graph.Infinity[W]()
	// A cycle that has not been seen has an arc between the labels that wait on the two sides.
	for ahead.top < infinity && behind.top < infinity && ahead.top <= f.room(behind) && f.mayContinue() {
		if ahead.cost <= behind.cost {
			f.step(ahead, behind)
		} else {
			f.step(behind, ahead)
		}
	}
	return f.best < infinity && f.err == nil
}

// room returns the longest label that could still make a cycle with one that the other side
// does not have yet.
func (f *finder[W]) room(other *side[W]) W { return f.bound - f.lightest - other.top }

func (f *finder[W]) tagOf(a *arc) int32 {
	if f.tagsByHead {
		return a.head
	}
	return a.edge
}

// onlyTag returns the tag that all of a side's arcs at the root have, or none. The other side
// leaves those arcs out, and then needs no tags.
func (f *finder[W]) onlyTag(s *side[W]) int32 {
	if !f.hasTags {
		return none
	}
	arcs := s.arcs[s.atRoot.from:s.atRoot.end]
	for i := range arcs {
		if f.tagOf(&arcs[i]) != f.tagOf(&arcs[0]) {
			return none
		}
	}
	return f.tagOf(&arcs[0])
}

// mayShare reports whether the other side may start with the same tag as an arc. A walk with a
// tag of its own needs none, and then spares each node its second label.
func (f *finder[W]) mayShare(other *side[W], a *arc) bool {
	switch arcs := other.atRoot; {
	case !f.Directed:
		return true
	case f.Times == nil:
		return other.towards(arcs, a.head).size() > 0
	default:
		return arcs.size() > 4*lookupSteps || slices.ContainsFunc(other.arcs[arcs.from:arcs.end], func(b arc) bool { return b.head == a.head })
	}
}

// step moves one label into a side's batch or, if that is complete, expands it. So a side's
// cost is known before it is paid, and the search seldom expands a hub.
func (f *finder[W]) step(s, other *side[W]) {
	if s.waiting() > s.top {
		f.expand(s, other)
		return
	}
	number := s.pop()
	s.cost++
	f.work++
	l := &s.labels[number]
	if s.isDominated(l, number) || l.length > f.room(other) && (!other.has(l.node) || other.shortestWith(l) > f.bound) {
		return
	}
	if arcs := s.onward(number); arcs.size() > 0 {
		s.batch, s.cost = append(s.batch, arcs), s.cost+arcs.size()
	}
}

func (f *finder[W]) expand(s, other *side[W]) {
	for _, arcs := range s.batch {
		// The arcs that meet the other side go first, since a cycle can make the rest useless.
		meeting, isNarrowed := f.meetingArcs(s, other, arcs)
		for _, few := range meeting {
			f.relax(s, other, few)
		}
		if !isNarrowed || s.top+f.lightest <= f.room(other) {
			f.relax(s, other, arcs)
		}
		if !f.paths && s.top > f.room(other) || !f.mayContinue() {
			return
		}
	}
	s.batch, s.top = s.batch[:0], s.waiting()
}

// meetingArcs picks the arcs that lead to a node of the other side, if that is quicker than
// scanning them all.
func (f *finder[W]) meetingArcs(s, other *side[W], arcs span) (meeting []span, isNarrowed bool) {
	if f.Times != nil || arcs.size() <= lookupSteps*len(other.labels) {
		return nil, false
	}
	f.work += lookupSteps * int64(len(other.labels))
	f.narrowed = f.narrowed[:0]
	for i := range other.labels {
		if l := &other.labels[i]; l.older == 0 {
			if few := s.towards(arcs, l.node); few.size() > 0 {
				f.narrowed = append(f.narrowed, few)
			}
		}
	}
	return f.narrowed, true
}

// extended returns a label after one more arc, or false if the side may not take that arc.
func (f *finder[W]) extended(s *side[W], from int32, i uint32) (label[W], bool) {
	a, before := &s.arcs[i], &s.labels[from]
	l := label[W]{length: before.length + s.weight(i), time: a.time, node: a.head, tag: before.tag}
	if from == 0 {
		if l.tag = f.tagOf(a); l.tag == s.avoid {
			return l, false
		} else if !s.isTagged || !f.mayShare(&f.sides[1-s.direction], a) {
			l.tag = s.untagged()
		}
	}
	if a.head == f.root {
		return l, s.direction == forward && (!f.hasTags || l.tag != f.tagOf(&arc{head: before.node, edge: a.edge}))
	}
	return l, f.closed == nil || !f.closed[a.head]
}

// relax follows some arcs. It keeps only the labels that may lie on a cycle within the bound.
func (f *finder[W]) relax(s, other *side[W], arcs span) {
	f.work += int64(arcs.size())
	room := f.room(other)
	isLast := s.labels[arcs.label].length+f.lightest > room
	for i := arcs.from; i < arcs.end; i++ {
		head := s.arcs[i].head
		meets := other.has(head) || head == f.root
		if isLast && !meets {
			continue
		}
		l, isAllowed := f.extended(s, arcs.label, i)
		if !isAllowed {
			continue
		}
		isOnCycle := false
		if meets {
			length := l.length
			if head != f.root {
				length = other.shortestWith(&l)
			}
			if isOnCycle = length <= f.bound; isOnCycle && length < f.best {
				f.best, f.bound = length, f.toMatch(length)
				if !f.paths && s.top > f.room(other) {
					return
				}
				room = f.room(other)
			}
		}
		if head != f.root && (l.length <= room || isOnCycle) && !s.isDominated(&l, 0) {
			s.push(l)
		}
	}
}
