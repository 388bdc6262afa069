package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	noHub = math.MaxInt32
	// heapWork is the cost of one push and pop of the heap, counted in arcs.
	heapWork = 24
)

// walkSummary describes all the walks, up to some length, from the start of a
// [labelSearch] to a node. Hubs are numbered in the order in which they search.
type walkSummary struct {
	// open is the last hub whose search could still follow one of the walks back to
	// the start.
	open int32
	// via is the first hub that lies on one of the walks, and whose search could
	// follow all of that walk. That hub prunes all later ones here.
	via int32
}

// nodeState is what a labelSearch knows about a node.
type nodeState struct {
	walkSummary
	lastHub int32
	// turn is the last step of the search at which the node was queued, or 0.
	turn int32
}

// with returns the node's summary after adding the walks that arrive from a neighbour.
func (s *nodeState) with(arriving walkSummary) walkSummary {
	known := s.walkSummary
	if arriving.via <= s.lastHub {
		known.via = min(known.via, arriving.via)
	}
	known.open = min(max(known.open, min(arriving.open, s.lastHub)), known.via)
	return known
}

// isDone reports whether no walk that arrives at this turn or later can change the
// node's summary.
func (s *nodeState) isDone(turn int32) bool {
	return s.turn < turn && (s.open == s.via || s.open == s.lastHub)
}

type arrival struct {
	node int32
	walkSummary
}

// labelSearch finds the label of one node without building any other, by searching
// from the node towards the hubs. A hub is in the label if a walk that is open to it
// reaches it before any walk through an earlier hub does. The result is exact for
// exact labels, and close for approximate ones.
type labelSearch[W graph.Length] struct {
	plan
	graph *graph.Graph[W]
	searchBounds[W]
	// toFirst and fromFirst hold the distances to and from the first hub. Walks
	// through that hub reach everywhere, so they are looked up instead of searched.
	toFirst, fromFirst []W
	// work counts arcs. Past workLimit, the current search follows only shortest walks.
	work, workLimit int64

	start   int32
	states  []nodeState
	touched []int32
	label   []entry[W]

	heap     search.Heap[W]
	pending  []arrival
	shortest []W
}

func newLabelSearch[W graph.Length](g *graph.Graph[W], p plan, t searchBounds[W], toFirst, fromFirst []W) *labelSearch[W] {
	l := &labelSearch[W]{plan: p, graph: g, searchBounds: t, toFirst: toFirst, fromFirst: fromFirst, states: make([]nodeState, g.Nodes())}
	if g.Weighted() {
		l.shortest = make([]W, g.Nodes())
	}
	for node := range l.states {
		l.reset(int32(node))
	}
	return l
}

func (l *labelSearch[W]) reset(node int32) {
	l.states[node] = nodeState{walkSummary: walkSummary{-1, noHub}, lastHub: l.lastHub[node]}
	if l.lastHub[node] == 0 {
		l.states[node].walkSummary = walkSummary{}
	}
	if l.shortest != nil {
		l.shortest[node] = graph.Infinity[W]()
	}
}

// labelOf returns the entries that start will get, in no particular order.
// It returns early, with only some of them, if ctx ends.
func (l *labelSearch[W]) labelOf(ctx context.Context, start int32) []entry[W] {
	for _, node := range l.touched {
		l.reset(node)
	}
	l.workLimit = l.work + l.graph.Arcs() + cheapBudget
	l.start, l.touched, l.label = start, l.touched[:0], l.label[:0]
	if l.graph.Weighted() {
		l.searchByWeights(ctx)
	} else {
		l.searchByHops(ctx)
	}
	if first := l.toFirst[start]; first <= l.reach && first < graph.Infinity[W]() {
		l.label = append(l.label, entry[W]{0, first})
	}
	return l.label
}

// settle handles a node that walks of the given length have reached, and adds it to
// the label if it is a hub that the label needs. It returns the walks that continue
// from the node, or false if none does.
func (l *labelSearch[W]) settle(node int32, length W) (walkSummary, bool) {
	s := &l.states[node]
	if l.toFirst[l.start]+l.fromFirst[node] <= length {
		s.walkSummary = walkSummary{}
		return walkSummary{}, false
	}
	if s.open == s.lastHub && s.lastHub < s.via && l.hubs[s.lastHub] == node {
		s.via = s.lastHub
		l.label = append(l.label, entry[W]{s.lastHub, length})
	}
	if length >= l.reach && !l.graph.Weighted() {
		return walkSummary{}, false
	}
	l.work += int64(l.graph.Degree(node))
	return s.walkSummary, true
}

// arrive adds walks to a node's summary. If they are open to a later hub than those
// before, it queues the node for this turn.
func (l *labelSearch[W]) arrive(node int32, arriving walkSummary, turn int32) {
	s := &l.states[node]
	before := s.open
	if s.walkSummary = s.with(arriving); s.turn != turn && s.open > before {
		s.turn, l.touched = turn, append(l.touched, node)
	}
}

func (l *labelSearch[W]) searchByHops(ctx context.Context) {
	l.arrive(l.start, walkSummary{noHub, noHub}, 1)
	for done, level := 0, int32(0); done < len(l.touched) && W(level) <= l.reach && ctx.Err() == nil; level++ {
		l.pending = l.pending[:0]
		for _, node := range l.touched[done:] {
			if onward, goesOn := l.settle(node, W(level)); goesOn {
				l.pending = append(l.pending, arrival{node, onward})
			}
		}
		done = len(l.touched)
		for i, from := range l.pending {
			if i%pollEvery == pollEvery-1 && ctx.Err() != nil {
				return
			}
			for _, head := range l.graph.Neighbors(from.node) {
				if !l.states[head].isDone(level + 2) {
					l.arrive(head, from.walkSummary, level+2)
				}
			}
		}
	}
}

func (l *labelSearch[W]) searchByWeights(ctx context.Context) {
	l.pending = append(l.pending[:0], arrival{l.start, walkSummary{noHub, noHub}})
	l.heap.Clear()
	l.heap.Push(0, 0)
	for turn := int32(1); l.heap.Len() > 0 && (turn%pollEvery != 0 || ctx.Err() == nil); turn++ {
		length, done := l.heap.Min().Key, len(l.touched)
		for l.heap.Len() > 0 && l.heap.Min().Key == length {
			_, i := l.heap.Pop()
			l.arrive(l.pending[i].node, l.pending[i].walkSummary, turn)
			l.work += heapWork
		}
		for _, node := range l.touched[done:] {
			if onward, goesOn := l.settle(node, length); goesOn {
				l.relax(node, length, onward, turn)
			}
		}
	}
}

func (l *labelSearch[W]) relax(node int32, length W, onward walkSummary, turn int32) {
	weights := l.graph.Weights(node)
	for i, head := range l.graph.Neighbors(node) {
		s, through := &l.states[head], length+weights[i]
		// A walk longer than the shortest can be open to more hubs only if hubs retire
		// other nodes, that is if the detour is not 0. Such walks may be very many.
		if s.isDone(turn+1) || through > l.reach || (l.detour == 0 || l.work > l.workLimit) && through > l.shortest[head] || s.with(onward) == s.walkSummary {
			continue
		}
		l.shortest[head] = min(l.shortest[head], through)
		l.heap.Push(through, int32(len(l.pending)))
		l.pending = append(l.pending, arrival{head, onward})
	}
}
