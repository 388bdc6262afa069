package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	// A probe stops after this much work, counted in arcs, or this many labels.
	probeBudget = 2_000_000
	mostProbes  = 48
	leastProbes = 3
	// heapWork is the price of a turn through the heap, in arcs.
	heapWork = 8

	noHub = math.MaxInt32
)

// labelSizes sums the lengths of all labels, and their squares.
type labelSizes struct{ entries, squares float64 }

// probeLabels estimates the label sizes from a sample of the nodes.
func probeLabels[W graph.Length](ctx context.Context, g *graph.Graph[W], p plan, reach W, seed uint64) (labelSizes, error) {
	// The nodes that the first hub retires have one entry, and may be nearly all.
	var others []int32
	for node, last := range p.lastHub {
		if last > 0 {
			others = append(others, int32(node))
		}
	}
	var total labelSizes
	sides := sidesOf(&g.Topology)
	for _, side := range sides {
		total.entries += float64(g.Nodes() - len(others))
		if len(others) == 0 {
			continue
		}
		walker := newWalker(along(g, side.opposite()), p, reach)
		var sample labelSizes
		probes, at, stride := 0, int(seed%uint64(len(others))), goldenStride(len(others))
		for probes < min(len(others), mostProbes) && (probes < leastProbes || walker.work < probeBudget/len(sides)) {
			if ctx.Err() != nil {
				return labelSizes{}, context.Cause(ctx)
			}
			at = (at + stride) % len(others)
			size := float64(walker.labelSize(others[at]))
			sample.entries += size
			sample.squares += size * size
			probes++
		}
		scale := float64(len(others)) / float64(probes)
		total.entries += sample.entries * scale
		total.squares += sample.squares * scale
	}
	return total, nil
}

// walks sums up the walks from one node to another, up to some length.
type walks struct {
	// open is the last hub whose search could still follow one of the walks back.
	open int32
	// via is the first hub that lies on one of the walks and whose search
	// could follow all of it. That hub prunes all later ones here.
	via int32
}

// walker finds one node's label by searching from the node to the hubs. A hub
// is in the label if an open walk reaches it before any walk via an earlier hub.
type walker[W graph.Length] struct {
	plan
	graph *graph.Graph[W]
	reach W
	work  int

	best    []walks
	touched []int32
	heap    search.Heap[W]
	pending []arrival
}

type arrival struct {
	node int32
	walks
}

func newWalker[W graph.Length](g *graph.Graph[W], p plan, reach W) *walker[W] {
	w := &walker[W]{plan: p, graph: g, reach: reach, best: make([]walks, g.Nodes())}
	for node := range w.best {
		w.best[node] = walks{-1, noHub}
	}
	return w
}

func (w *walker[W]) labelSize(start int32) (size int) {
	for _, node := range w.touched {
		w.best[node] = walks{-1, noHub}
	}
	w.touched, w.pending = w.touched[:0], append(w.pending[:0], arrival{start, walks{noHub, noHub}})
	w.heap.Push(0, 0)
	var changed []int32
	for w.heap.Len() > 0 {
		length := w.heap.Min().Key
		changed = changed[:0]
		for w.heap.Len() > 0 && w.heap.Min().Key == length {
			_, i := w.heap.Pop()
			w.work += heapWork
			a := w.pending[i]
			if merged := w.merge(a); merged != w.best[a.node] {
				w.best[a.node] = merged
				changed = append(changed, a.node)
			}
		}
		w.touched = append(w.touched, changed...)
		for _, node := range changed {
			here := &w.best[node]
			if hub := w.lastHub[node]; w.hubs[hub] == node && here.open == hub && hub < here.via {
				here.via = hub
				size++
			}
			weights := w.graph.Weights(node)
			for i, head := range w.graph.Neighbors(node) {
				through := length + 1
				if weights != nil {
					through = length + weights[i]
				}
				if a := (arrival{head, *here}); through <= w.reach && w.merge(a) != w.best[head] {
					w.heap.Push(through, int32(len(w.pending)))
					w.pending = append(w.pending, a)
				}
				w.work++
			}
		}
	}
	return size
}

// merge returns what is known of a node once the arrival is counted.
func (w *walker[W]) merge(a arrival) walks {
	known, last := w.best[a.node], w.lastHub[a.node]
	if a.via <= last {
		known.via = min(known.via, a.via)
	}
	known.open = min(max(known.open, min(a.open, last)), known.via)
	return known
}
