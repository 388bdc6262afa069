package contraction

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

type shortcut[W graph.Length] struct {
	tail int32
	link[W]
}

// witnesses finds the shortcuts that a node's removal calls for: one for each
// route through it that no other route, a witness, is found to match.
type witnesses[W graph.Length] struct {
	*remainder[W]
	limit    W
	distance []W
	touched  []int32
	heap     search.Heap[W]
	// open holds the shortcuts from the present tail that have no witness yet.
	open, found []shortcut[W]
	// scanned counts the links followed.
	scanned int64
}

func newWitnesses[W graph.Length](r *remainder[W], limit W) witnesses[W] {
	return witnesses[W]{remainder: r, limit: limit, distance: slices.Repeat([]W{graph.Infinity[W]()}, len(r.out))}
}

// shortcuts returns a slice that is valid until the next call. Each search
// gives up after about budget links, which at worst adds a needless shortcut.
//
// The nodes of one round leave as if in rising order, so a witness may pass
// those numbered above node, but not the others. Two of them can then never be
// each other's witness.
func (w *witnesses[W]) shortcuts(node int32, budget int) []shortcut[W] {
	w.found = w.found[:0]
	for i, in := range w.in[node] {
		outs := w.out[node]
		if w.symmetric {
			outs = outs[i+1:]
		}
		w.open = w.open[:0]
		for _, out := range outs {
			if weight := in.weight + out.weight; out.other != in.other && weight <= w.limit {
				w.open = append(w.open, shortcut[W]{in.other, link[W]{arc[W]{out.other, node, weight}, in.hops + out.hops}})
			}
		}
		if len(w.open) > 0 {
			w.search(in.other, node, budget)
			w.found = append(w.found, w.open...)
		}
	}
	return w.found
}

// search removes from open the shortcuts for which it finds a witness.
func (w *witnesses[W]) search(tail, avoided int32, budget int) {
	infinity, distance := graph.Infinity[W](), w.distance
	distance[tail], distance[avoided] = 0, 0
	w.touched = append(w.touched[:0], tail, avoided)
	w.heap.Clear()
	w.heap.Push(0, tail)
	longest := w.longestOpen()
	for left := budget; left > 0 && w.heap.Len() > 0; {
		here, node := w.heap.Pop()
		if here > longest {
			break
		}
		links := w.out[node]
		if here > distance[node] || node < avoided && w.gone[node] || len(links) > budget {
			continue
		}
		for i := range links {
			head, through := links[i].other, here+links[i].weight
			if through <= longest && through < distance[head] {
				if distance[head] == infinity {
					w.touched = append(w.touched, head)
				}
				distance[head] = through
				w.heap.Push(through, head)
			}
		}
		left -= len(links)
		w.scanned += int64(len(links))
		longest = w.longestOpen()
	}
	for _, node := range w.touched {
		distance[node] = infinity
	}
}

// longestOpen drops from open the shortcuts that now have a witness, and
// returns the weight of the longest left, or -1.
func (w *witnesses[W]) longestOpen() W {
	longest := W(-1)
	for i := len(w.open) - 1; i >= 0; i-- {
		if s := &w.open[i]; w.distance[s.other] <= s.weight {
			*s = w.open[len(w.open)-1]
			w.open = w.open[:len(w.open)-1]
		} else if s.weight > longest {
			longest = s.weight
		}
	}
	return longest
}
