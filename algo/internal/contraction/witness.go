package contraction

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	// mostTwoHopLinks is the number of a node's links that the two-hop search reads.
	mostTwoHopLinks = 64
	// searchBudget is the number of links that a full witness search may follow, for
	// each pair of links out of the node being contracted. A missed witness among the last
	// nodes adds a shortcut that makes all later searches longer.
	searchBudget = 50
)

type shortcut[W graph.Length] struct {
	tail int32
	link[W]
}

// candidate is a possible shortcut: a path of two links through the node being
// contracted, for which no witness has been found yet.
type candidate[W graph.Length] struct {
	link[W]
	// reach is the greatest distance from the tail at which the last link of a witness
	// can start.
	reach W
}

// witnessSearch finds the shortcuts that contracting a node needs. A path through the
// node needs one unless it has a witness: a path that avoids the node and is no
// longer.
type witnessSearch[W graph.Length] struct {
	*remainingGraph[W]
	limit    W
	distance []W
	touched  []int32
	heap     search.Heap[W]
	// open holds the candidates from the current tail.
	open  []candidate[W]
	found []shortcut[W]
	// lightest holds, for each link out of the node, the lightest other link into its head.
	lightest []W
	// scanned counts the links followed.
	scanned int64
}

func newWitnessSearch[W graph.Length](r *remainingGraph[W], limit W) witnessSearch[W] {
	return witnessSearch[W]{remainingGraph: r, limit: limit, distance: slices.Repeat([]W{graph.Infinity[W]()}, len(r.out))}
}

// shortcuts returns the shortcuts that a node needs, in a slice that is valid until
// the next call. It looks for witnesses of up to two links, which is enough to compute
// the node's cost. If thorough is set, it also searches for longer ones. A missed
// witness only adds a needless shortcut.
//
// The nodes of one round are contracted as if in increasing order of their numbers. So
// a witness may pass through one with a higher number than node, but not through one
// with a lower. That keeps two of them from each relying on the other as a witness.
func (w *witnessSearch[W]) shortcuts(node int32, thorough bool) []shortcut[W] {
	w.found, w.lightest = w.found[:0], w.lightest[:0]
	outs := w.out[node]
	for i := range outs {
		var lightest W
		if thorough {
			lightest = lightestBesides(w.in[outs[i].other], node)
		}
		w.lightest = append(w.lightest, lightest)
	}
	ins, stride := w.in[node], 1
	if !thorough {
		stride = costStride(len(ins))
	}
	for i := stride / 2; i < len(ins); i += stride {
		in, first := ins[i], 0
		if w.symmetric {
			first = i + 1
		}
		w.open = w.open[:0]
		for k := first; k < len(outs); k++ {
			out := &outs[k]
			if weight := in.weight + out.weight; out.other != in.other && weight <= w.limit {
				w.open = append(w.open, candidate[W]{link[W]{arc[W]{out.other, node, weight}, in.hops + out.hops}, weight - w.lightest[k]})
			}
		}
		if len(w.open) > 0 {
			w.searchTwoHops(in.other, node)
		}
		if len(w.open) > 0 && thorough {
			w.search(in.other, node, searchBudget*len(outs)*max(len(outs), 2))
		}
		for k := range w.open {
			w.found = append(w.found, shortcut[W]{in.other, w.open[k].link})
		}
	}
	return w.found
}

// costStride says which of a node's tails are tried for its cost: a dozen or so tell enough.
func costStride(tails int) int { return max(tails/10, 1) }

// lightestBesides returns the least weight of the links, leaving out the link to the
// given node.
func lightestBesides[W graph.Length](links []link[W], node int32) W {
	for i := range links {
		if links[i].other != node {
			return links[i].weight
		}
	}
	return graph.Infinity[W]()
}

// searchTwoHops removes from open the candidates that have a witness of one or two
// links.
func (w *witnessSearch[W]) searchTwoHops(tail, avoided int32) {
	distance, firsts := w.distance, w.out[tail]
	firsts = firsts[:min(len(firsts), mostTwoHopLinks)]
	for i := range firsts {
		if other := firsts[i].other; other > avoided || other < avoided && !w.contracted[other] {
			distance[other] = firsts[i].weight
		}
	}
	kept, scanned := w.open[:0], len(firsts)
	for i := range w.open {
		r := &w.open[i]
		shortest, lasts := distance[r.other], w.in[r.other]
		k, end := 0, min(len(lasts), mostTwoHopLinks)
		for ; k < end && shortest > r.weight && lasts[k].weight <= r.weight; k++ {
			shortest = distance[lasts[k].other] + lasts[k].weight
		}
		if scanned += k; shortest > r.weight {
			kept = append(kept, *r)
		}
	}
	w.open, w.scanned = kept, w.scanned+int64(scanned)
	for i := range firsts {
		distance[firsts[i].other] = graph.Infinity[W]()
	}
}

// search runs Dijkstra's search from tail, for about budget links, and removes from
// open the candidates for which it finds a witness.
func (w *witnessSearch[W]) search(tail, avoided int32, budget int) {
	infinity, distance := graph.Infinity[W](), w.distance
	distance[tail], distance[avoided] = 0, 0
	w.touched = append(w.touched[:0], tail, avoided)
	w.heap.Clear()
	w.heap.Push(0, tail)
	longest, reach := w.dropWitnessed()
	for left := budget; left > 0 && w.heap.Len() > 0; {
		here, node := w.heap.Pop()
		if here > reach {
			break
		}
		links := w.out[node]
		if here > distance[node] || node < avoided && w.contracted[node] || len(links) > budget {
			continue
		}
		i := 0
		for ; i < len(links) && here+links[i].weight <= longest; i++ {
			if head, through := links[i].other, here+links[i].weight; through < distance[head] {
				distance[head], w.touched = through, append(w.touched, head)
				if through <= reach {
					w.heap.Push(through, head)
				}
			}
		}
		left -= i + 1
		w.scanned += int64(i + 1 + len(w.open))
		longest, reach = w.dropWitnessed()
	}
	for _, node := range w.touched {
		distance[node] = infinity
	}
}

// dropWitnessed removes from open the candidates that now have a witness. It returns
// the greatest weight and the greatest reach of those left, or -1 if none is left.
func (w *witnessSearch[W]) dropWitnessed() (longest, reach W) {
	longest, reach = -1, -1
	for i := len(w.open) - 1; i >= 0; i-- {
		if r := &w.open[i]; w.distance[r.other] <= r.weight {
			*r = w.open[len(w.open)-1]
			w.open = w.open[:len(w.open)-1]
		} else {
			longest, reach = max(longest, r.weight), max(reach, r.reach)
		}
	}
	return longest, reach
}
