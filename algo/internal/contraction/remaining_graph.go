package contraction

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// link is an arc of the graph that is being contracted.
type link[W graph.Length] struct {
	arc[W]
	// hops counts the original arcs that it stands for.
	hops float32
}

// remainingGraph is the graph of the nodes that are not yet contracted. A contracted
// node keeps the links that it had last, which become its arcs in the hierarchy. Between
// rounds, each list is sorted by weight.
type remainingGraph[W graph.Length] struct {
	// If every arc has a reverse arc of equal weight, symmetric is set and in is the
	// same slice as out, which saves half the work.
	out, in    [][]link[W]
	symmetric  bool
	contracted []bool
}

func newRemainingGraph[W graph.Length](g *graph.Graph[W], limit W) *remainingGraph[W] {
	r := &remainingGraph[W]{out: linksOf(g, limit), symmetric: isSymmetric(g), contracted: make([]bool, g.Nodes())}
	r.in = r.out
	if !r.symmetric {
		r.in = linksOf(g.Reverse(), limit)
	}
	return r
}

func isSymmetric[W graph.Length](g *graph.Graph[W]) bool {
	_, symmetric := g.AsUndirected()
	return symmetric
}

func linksOf[W graph.Length](g *graph.Graph[W], limit W) [][]link[W] {
	lists := make([][]link[W], g.Nodes())
	all := make([]link[W], 0, g.Arcs())
	for node := range int32(g.Nodes()) {
		first, weights := len(all), g.Weights(node)
		for i, head := range g.Neighbors(node) {
			weight := W(1)
			if weights != nil {
				weight = weights[i]
			}
			if weight <= limit {
				all = append(all, link[W]{arc[W]{head, original, weight}, 1})
			}
		}
		lists[node] = sortByWeight(all[first:len(all):len(all)])
	}
	return lists
}

// lists returns out and in, or only out if they are the same.
func (r *remainingGraph[W]) lists() [][][]link[W] {
	if r.symmetric {
		return [][][]link[W]{r.out}
	}
	return [][][]link[W]{r.out, r.in}
}

// add stores a shortcut at both its ends. Where it can, it overwrites the link to the
// node that the shortcut bypasses, so most lists never grow.
func (r *remainingGraph[W]) add(s shortcut[W]) {
	enter := func(links []link[W], l link[W]) []link[W] {
		for i := range min(len(links), mostNeighbors) {
			if links[i].other == l.via {
				links[i] = l
				return links
			}
		}
		return append(links, l)
	}
	head := s.other
	r.out[s.tail] = enter(r.out[s.tail], s.link)
	s.other = s.tail
	r.in[head] = enter(r.in[head], s.link)
}

// compact drops the links to contracted nodes, and all but the lightest of
// parallel ones. The slots are scratch space, one for each node.
func (r *remainingGraph[W]) compact(links []link[W], slots []int32) []link[W] {
	kept := links[:0]
	for _, l := range links {
		switch slot := int(slots[l.other]); {
		case r.contracted[l.other]:
		case slot >= len(kept) || kept[slot].other != l.other:
			slots[l.other] = int32(len(kept))
			kept = append(kept, l)
		case l.weight < kept[slot].weight:
			kept[slot] = l
		}
	}
	return sortByWeight(kept)
}

// sortByWeight lets a witness search stop at the first link that is too heavy. Most lists are
// short and nearly in order, which suits an insertion sort.
func sortByWeight[W graph.Length](links []link[W]) []link[W] {
	if len(links) > mostNeighbors {
		slices.SortFunc(links, func(a, b link[W]) int { return cmp.Compare(a.weight, b.weight) })
		return links
	}
	for i := 1; i < len(links); i++ {
		for k := i; k > 0 && links[k].weight < links[k-1].weight; k-- {
			links[k], links[k-1] = links[k-1], links[k]
		}
	}
	return links
}
