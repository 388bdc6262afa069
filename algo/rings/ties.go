package rings

// The first of a search's shortest cycles is found depth first, trying the nodes in order.
// The backward side is completed beforehand, so the walk takes only arcs that lie on a
// shortest cycle. It backs up only where weights of 0 would let it cross itself.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// link says how the depth-first search came to a label.
type link struct{ parent, edge int32 }

// candidate is a label that the depth-first search has yet to try.
type candidate[W graph.Length] struct {
	label[W]
	link
}

// tieSearch is the scratch space of [finder.firstCycle], whose labels are the forward side's.
type tieSearch[W graph.Length] struct {
	links []link
	// candidates is a stack, with the next to try on top. Each step of the walk starts a
	// frame in it.
	candidates []candidate[W]
	frames     []int
}

// firstCycle returns the first of the shortest cycles that the last search has found.
func (f *finder[W]) firstCycle(first span) Cycle[W] {
	ahead, behind, t := &f.sides[forward], &f.sides[backward], &f.ties
	f.bound = f.toMatch(f.best)
	for behind.top < graph.Infinity[W]() && f.mayContinue() {
		f.step(behind, ahead)
	}
	ahead.start(f.root, first, ahead.until)
	t.links, t.candidates, t.frames = append(t.links[:0], link{}), t.candidates[:0], t.frames[:0]
	for f.mayContinue() {
		if closing := f.pushCandidates(); closing.edge != none {
			return f.trace(closing)
		}
		if !f.enterNextNode() {
			f.err, f.nextCheck = errors.New("rounding has lost a cycle; give the weights fewer digits"), 0
		}
	}
	return noCycle[W]()
}

// pushCandidates stacks the ways on from the forward side's batch, which has the labels of
// one sequence of nodes in the order of their edges. If an arc closes the cycle there, it
// returns the first such.
func (f *finder[W]) pushCandidates() (closing link) {
	ahead, behind, t := &f.sides[forward], &f.sides[backward], &f.ties
	frame := len(t.candidates)
	closing.edge = none
	for _, all := range ahead.batch {
		spans, isNarrowed := f.meetingArcs(ahead, behind, all)
		if !isNarrowed {
			spans = []span{all}
		}
		for _, arcs := range spans {
			f.work += int64(arcs.size())
			for i := arcs.from; i < arcs.end; i++ {
				if head := ahead.arcs[i].head; head != f.root && !behind.has(head) {
					continue
				}
				l, isAllowed := f.extended(ahead, all.label, i)
				switch by := (link{all.label, ahead.arcs[i].edge}); {
				case !isAllowed:
				case l.node != f.root && behind.shortestWith(&l) <= f.bound:
					t.candidates = append(t.candidates, candidate[W]{l, by})
				case l.node == f.root && l.length <= f.bound && (closing.edge == none || f.compareEdges(by.edge, closing.edge) < 0):
					closing = by
				}
			}
		}
		if closing.edge != none {
			return closing
		}
	}
	slices.SortFunc(t.candidates[frame:], func(a, b candidate[W]) int {
		if order := cmp.Or(cmp.Compare(f.origin(b.node), f.origin(a.node)), cmp.Compare(b.parent, a.parent)); order != 0 {
			return order
		}
		return f.compareEdges(b.edge, a.edge)
	})
	t.frames = append(t.frames, frame)
	return closing
}

// enterNextNode makes a batch of the top frame's candidates for one node. It leaves out a
// candidate that an earlier label dominates: that label is on the walk, or has led nowhere.
func (f *finder[W]) enterNextNode() bool {
	ahead, t := &f.sides[forward], &f.ties
	for ahead.batch = ahead.batch[:0]; len(ahead.batch) == 0; {
		for len(t.frames) > 0 && t.frames[len(t.frames)-1] == len(t.candidates) {
			t.frames = t.frames[:len(t.frames)-1]
		}
		if len(t.frames) == 0 {
			return false
		}
		top := len(t.candidates) - 1
		for node := t.candidates[top].node; top >= t.frames[len(t.frames)-1] && t.candidates[top].node == node; top-- {
			if c := &t.candidates[top]; !ahead.isDominated(&c.label, 0) {
				ahead.batch, t.links = append(ahead.batch, ahead.onward(ahead.add(c.label))), append(t.links, c.link)
			}
		}
		t.candidates = t.candidates[:top+1]
	}
	return true
}

// trace follows the links back from the arc that closes a cycle.
func (f *finder[W]) trace(closing link) Cycle[W] {
	labels, links := f.sides[forward].labels, f.ties.links
	size := 1
	for at := closing; at.parent != 0; at = links[at.parent] {
		size++
	}
	both := make([]int32, 2*size)
	c := Cycle[W]{Length: f.best, Nodes: both[:size:size], Edges: both[size:]}
	for at, i := closing, size-1; i >= 0; at, i = links[at.parent], i-1 {
		c.Nodes[i], c.Edges[i] = f.origin(labels[at.parent].node), at.edge
	}
	return c
}

// mayWinTie reports whether a group may have a cycle within the bound that comes before best.
// Such a cycle follows best's nodes, and then closes, turns to a lesser node, or has only other
// edges. Searching from those turns alone spares a hub a search of its ties in every window.
func (f *finder[W]) mayWinTie(first, last span, best Cycle[W]) bool {
	bound := f.bound
	defer func() { f.bound = bound }()
	ahead, _ := f.startSides(first, last)
	ahead.batch, ahead.usesHeap = ahead.batch[:0], true // the turns have different lengths
	// along is no longer and no later than any walk through best's first nodes.
	along, arcs := label[W]{}, first
	hasEarlierEdge := false
	for depth := 1; depth < len(best.Nodes) && along.node != none; depth++ {
		next := label[W]{length: graph.Infinity[W](), node: none}
		f.work += int64(arcs.size() / skimmedPerStep)
		for i := arcs.from; i < arcs.end; i++ {
			a := &ahead.arcs[i]
			node := f.origin(a.head)
			if node > best.Nodes[depth] && a.head != f.root {
				continue
			}
			switch l := (label[W]{length: along.length + ahead.weight(i), time: a.time, node: a.head, tag: ahead.untagged()}); {
			case a.head == f.root:
				if depth >= f.minEdges() && l.length <= bound {
					return true
				}
			case node == best.Nodes[depth]:
				if next.length = min(next.length, l.length); next.node == none {
					next.node, next.time = l.node, l.time
				}
				hasEarlierEdge = hasEarlierEdge || depth == 1 && f.compareEdges(a.edge, best.Edges[0]) < 0
			case (f.closed == nil || !f.closed[a.head]) && !slices.Contains(best.Nodes[:depth], node) && !ahead.isDominated(&l, 0):
				ahead.push(l)
			}
		}
		if along = next; along.node != none {
			arcs = ahead.between(along.node, along.time, ahead.until)
		}
	}
	ahead.top = ahead.waiting()
	return hasEarlierEdge && along.node != none || f.meet()
}
