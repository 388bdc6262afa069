package labels

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	leastProbes = 2
	mostProbes  = 24
	// Up to cheapProbes nodes are sampled as long as the work stays below cheapBudget,
	// which is next to nothing.
	cheapProbes = 500
	cheapBudget = 250_000
)

// labelCounts holds the size of some labels, and the work of building them.
type labelCounts struct {
	entries float64
	// visits counts the times that a search passes through a node. The hubs of a batch
	// can share one visit. Each visit reads the node's label so far, and reads counts
	// the entries read.
	visits, reads float64
}

func (c *labelCounts) add(other labelCounts, times float64) {
	c.entries += times * other.entries
	c.visits += times * other.visits
	c.reads += times * other.reads
}

// probe estimates the counts of all labels from those of a seeded sample of the nodes.
// It samples until it has spent its budget of work, which is counted in arcs.
func probe[W graph.Length](ctx context.Context, g *graph.Graph[W], p plan, t searchBounds[W], budget int64, seed uint64) (labelCounts, error) {
	// The nodes that the first hub retires have one entry, and may be nearly all.
	others := p.retirements[p.retiredBefore(1):]
	sides := sidesOf(g)
	var total labelCounts
	total.add(labelCounts{entries: 1, visits: 1}, float64(len(sides)*(g.Nodes()-len(others))))
	if len(others) == 0 {
		return total, nil
	}
	var first [2][]W
	for _, side := range sides {
		s := search.New(searchGraph(g, side))
		s.Start(p.hubs[0])
		for node, ok := s.Next(); ok && s.Distance[node] <= t.reach; node, ok = s.Next() {
			if s.Expand(node); ctx.Err() != nil {
				return labelCounts{}, context.Cause(ctx)
			}
		}
		first[side] = s.Distance
	}
	if len(sides) == 1 {
		first[out] = first[in]
	}
	for _, side := range sides {
		finder := newLabelSearch(searchGraph(g, side.opposite()), p, t, first[side], first[side.opposite()])
		var sample labelCounts
		probes, at, stride := 0, int((seed+uint64(len(others)/2))%uint64(len(others))), goldenStride(len(others))
		for ; probes < len(others) && wantsMore(probes, finder.work, budget/int64(len(sides)), leastProbes/len(sides)); probes++ {
			sample.add(countLabel(finder.labelOf(ctx, others[at]), g.Weighted()), 1)
			if ctx.Err() != nil {
				return labelCounts{}, context.Cause(ctx)
			}
			at = (at + stride) % len(others)
		}
		total.add(sample, float64(len(others))/float64(probes))
	}
	return total, nil
}

func wantsMore(probes int, work, budget int64, least int) bool {
	return probes < least || probes < mostProbes && work < budget || probes < cheapProbes && work < cheapBudget
}

// countLabel returns the counts of one label, which it overwrites.
func countLabel[W graph.Length](label []entry[W], weighted bool) labelCounts {
	entries, visits := len(label), len(label)
	if !weighted {
		for i := range label {
			label[i].hub /= hubsPerBatch
		}
		slices.SortFunc(label, func(a, b entry[W]) int {
			return cmp.Or(cmp.Compare(a.hub, b.hub), cmp.Compare(a.distance, b.distance))
		})
		visits = len(slices.Compact(label))
	}
	return labelCounts{float64(entries), float64(visits), float64(visits) * float64(entries) / 2}
}
