package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	noHub = math.MaxInt32
	// heapWork is the price of a turn through the heap, in arcs.
	heapWork = 24
)

// walks sums up the walks to a node, up to some length.
type walks struct {
	// open is the last hub whose search could still follow one of them back.
	open int32
	// via is the first hub that lies on one of them and whose search could
	// follow all of it. That hub prunes all later ones here.
	via int32
}

// stop is what a walker knows of a node.
type stop struct {
	walks
	lastHub int32
	// turn is the last time that the node was put in the queue, or 0.
	turn int32
}

// with returns the walks at s once those from a neighbour are counted.
func (s *stop) with(arriving walks) walks {
	known := s.walks
	if arriving.via <= s.lastHub {
		known.via = min(known.via, arriving.via)
	}
	known.open = min(max(known.open, min(arriving.open, s.lastHub)), known.via)
	return known
}

// isDone reports whether no walk from turn on can matter at s.
func (s *stop) isDone(turn int32) bool {
	return s.turn < turn && (s.open == s.via || s.open == s.lastHub)
}

type arrival struct {
	node int32
	walks
}

// walker finds the label of one node by searching from the node to the hubs.
// A hub is in the label if an open walk reaches it before any walk via an
// earlier hub. The result is exact for exact labels, and close otherwise.
type walker[W graph.Length] struct {
	plan
	graph *graph.Graph[W]
	terms[W]
	// toFirst and fromFirst hold distances to and from the first hub. Routes
	// through it reach everywhere, so they are looked up and not searched.
	toFirst, fromFirst []W
	work               int64

	start   int32
	stops   []stop
	touched []int32
	label   []entry[W]

	heap     search.Heap[W]
	pending  []arrival
	shortest []W
}

func newWalker[W graph.Length](g *graph.Graph[W], p plan, t terms[W], toFirst, fromFirst []W) *walker[W] {
	w := &walker[W]{plan: p, graph: g, terms: t, toFirst: toFirst, fromFirst: fromFirst, stops: make([]stop, g.Nodes())}
	if g.Weighted() {
		w.shortest = make([]W, g.Nodes())
	}
	for node := range w.stops {
		w.reset(int32(node))
	}
	return w
}

func (w *walker[W]) reset(node int32) {
	w.stops[node] = stop{walks: walks{-1, noHub}, lastHub: w.lastHub[node]}
	if w.lastHub[node] == 0 {
		w.stops[node].walks = walks{}
	}
	if w.shortest != nil {
		w.shortest[node] = graph.Infinity[W]()
	}
}

// labelOf returns the entries that start will get, in no particular order.
// It returns early, with only some of them, if ctx ends.
func (w *walker[W]) labelOf(ctx context.Context, start int32) []entry[W] {
	for _, node := range w.touched {
		w.reset(node)
	}
	w.start, w.touched, w.label = start, w.touched[:0], w.label[:0]
	if w.graph.Weighted() {
		w.walkWeights(ctx)
	} else {
		w.walkHops(ctx)
	}
	if first := w.toFirst[start]; first <= w.reach && first < graph.Infinity[W]() {
		w.label = append(w.label, entry[W]{0, first})
	}
	return w.label
}

// settle returns the walks that go on from node, if any do.
func (w *walker[W]) settle(node int32, length W) (walks, bool) {
	s := &w.stops[node]
	if w.toFirst[w.start]+w.fromFirst[node] <= length {
		s.walks = walks{}
		return walks{}, false
	}
	if s.open == s.lastHub && s.lastHub < s.via && w.hubs[s.lastHub] == node {
		s.via = s.lastHub
		w.label = append(w.label, entry[W]{s.lastHub, length})
	}
	w.work += int64(w.graph.Degree(node))
	return s.walks, true
}

// arrive counts walks at node, and queues it for this turn if they open a way.
func (w *walker[W]) arrive(node int32, arriving walks, turn int32) {
	s := &w.stops[node]
	before := s.open
	if s.walks = s.with(arriving); s.turn != turn && s.open > before {
		s.turn, w.touched = turn, append(w.touched, node)
	}
}

func (w *walker[W]) walkHops(ctx context.Context) {
	w.arrive(w.start, walks{noHub, noHub}, 1)
	for done, level := 0, int32(0); done < len(w.touched) && W(level) <= w.reach && ctx.Err() == nil; level++ {
		w.pending = w.pending[:0]
		for _, node := range w.touched[done:] {
			if onward, goesOn := w.settle(node, W(level)); goesOn {
				w.pending = append(w.pending, arrival{node, onward})
			}
		}
		done = len(w.touched)
		for i, from := range w.pending {
			if i%pollEvery == pollEvery-1 && ctx.Err() != nil {
				return
			}
			for _, head := range w.graph.Neighbors(from.node) {
				if !w.stops[head].isDone(level + 2) {
					w.arrive(head, from.walks, level+2)
				}
			}
		}
	}
}

func (w *walker[W]) walkWeights(ctx context.Context) {
	w.pending = append(w.pending[:0], arrival{w.start, walks{noHub, noHub}})
	w.heap.Clear()
	w.heap.Push(0, 0)
	for turn := int32(1); w.heap.Len() > 0 && (turn%pollEvery != 0 || ctx.Err() == nil); turn++ {
		length, done := w.heap.Min().Key, len(w.touched)
		for w.heap.Len() > 0 && w.heap.Min().Key == length {
			_, i := w.heap.Pop()
			w.arrive(w.pending[i].node, w.pending[i].walks, turn)
			w.work += heapWork
		}
		for _, node := range w.touched[done:] {
			if onward, goesOn := w.settle(node, length); goesOn {
				w.relax(node, length, onward, turn)
			}
		}
	}
}

func (w *walker[W]) relax(node int32, length W, onward walks, turn int32) {
	weights := w.graph.Weights(node)
	for i, head := range w.graph.Neighbors(node) {
		s, through := &w.stops[head], length+weights[i]
		// Only where hubs retire others can a longer walk be open to more hubs.
		if s.isDone(turn+1) || through > w.reach || w.radius == 0 && through > w.shortest[head] || s.with(onward) == s.walks {
			continue
		}
		w.shortest[head] = min(w.shortest[head], through)
		w.heap.Push(through, int32(len(w.pending)))
		w.pending = append(w.pending, arrival{head, onward})
	}
}
