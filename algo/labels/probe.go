package labels

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	leastProbes = 3
	mostProbes  = 24
	// Labels that are cut off vary the most, and their searches are the shortest.
	leastNearProbes = 12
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
	// probing is the work, in arcs, that it took to predict these.
	probing int64
}

func (c *labelCounts) add(other labelCounts, times float64) {
	c.entries += times * other.entries
	c.visits += times * other.visits
	c.reads += times * other.reads
}

// probe estimates the counts of all labels from those of a seeded sample of the nodes.
// It samples until it has spent the budget that the counts so far allow, which is in arcs.
func probe[W graph.Length](ctx context.Context, g *graph.Graph[W], p plan, t searchBounds[W], first firstHub[W], budget func(labelCounts) int64, seed uint64) (labelCounts, error) {
	// The nodes that the first hub retires have one entry, and may be nearly all.
	// A label's size follows the distance from that hub, so the sample is spread over those.
	others := slices.DeleteFunc(slices.Clone(first.byDistance), func(node int32) bool { return p.lastHub[node] == 0 })
	sides := sidesOf(g)
	var total labelCounts
	total.add(labelCounts{entries: 1, visits: 1}, float64(len(sides)*(g.Nodes()-len(others))))
	if len(others) == 0 {
		return total, nil
	}
	for _, side := range sides {
		finder := newLabelSearch(searchGraph(g, side.opposite()), p, t, first.distances[side], first.distances[side.opposite()])
		var sample labelCounts
		probes, at, stride := 0, int((seed+uint64(len(others)/2))%uint64(len(others))), goldenStride(len(others))
		least := leastProbes
		if t.reach < graph.Infinity[W]() && t.detour == 0 {
			least = leastNearProbes
		}
		for allowed := int64(0); probes < len(others) && wantsMore(probes, finder.work, allowed, least/len(sides)); probes++ {
			sample.add(countLabel(finder.labelOf(ctx, others[at]), g.Weighted()), 1)
			if ctx.Err() != nil {
				return labelCounts{}, context.Cause(ctx)
			}
			var whole labelCounts
			whole.add(sample, float64(len(others))/float64(probes+1))
			at, allowed = (at+stride)%len(others), budget(whole)
		}
		total.add(sample, float64(len(others))/float64(probes))
		total.probing += finder.work
	}
	return total, nil
}

// firstHub holds the searches from the node of highest degree.
type firstHub[W graph.Length] struct {
	// distances has those of each side. One beyond the problem's reach may be too long.
	distances [2][]W
	// byDistance lists all nodes, from the nearest to those that the hub does not reach.
	byDistance []int32
}

type firstHubKey[W graph.Length] struct {
	graph *graph.Graph[W]
	reach W
}

func (p *problem[W]) searchFirstHub(ctx context.Context) (firstHub[W], error) {
	return prepared.Get(p.opts.Prepared, firstHubKey[W]{p.graph, p.reach}, func() (first firstHub[W], err error) {
		for _, side := range sidesOf(p.graph) {
			s := search.New(searchGraph(p.graph, side))
			s.Start(p.byDegree[0])
			for node, ok := s.Next(); ok && s.Distance[node] <= p.reach; node, ok = s.Next() {
				if s.Expand(node); ctx.Err() != nil {
					return first, context.Cause(ctx)
				} else if side == in {
					first.byDistance = append(first.byDistance, node)
				}
			}
			first.distances[side], first.distances[out] = s.Distance, s.Distance
		}
		for _, node := range p.byDegree {
			if distance := first.distances[in][node]; distance > p.reach || distance == graph.Infinity[W]() {
				first.byDistance = append(first.byDistance, node)
			}
		}
		return first, nil
	})
}

// longestRoundTrip returns a detour with which the first hub would retire all that it can.
func (p *problem[W]) longestRoundTrip(ctx context.Context) (longest float64, err error) {
	first, err := p.searchFirstHub(ctx)
	for _, distances := range first.distances {
		var farthest W
		for _, distance := range distances {
			if distance < graph.Infinity[W]() {
				farthest = max(farthest, distance)
			}
		}
		longest += float64(farthest)
	}
	return longest, err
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
	return labelCounts{entries: float64(entries), visits: float64(visits), reads: float64(visits) * float64(entries) / 2}
}
