package labels

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/budget"
)

// buildLayers builds each layer of a design, and unites them.
func buildLayers[W graph.Length, D stored](ctx context.Context, p *problem[W], d design[W], maxEntries int64) (*table[W, D], error) {
	r := &ranking[W, D]{schedule: p.planByDegree}
	if p.needsHierarchy(d) {
		var err error
		if r, err = rankByHierarchy[W, D](ctx, p); err != nil {
			return nil, err
		}
	} else {
		contraction.Forget(p.graph, p.opts)
	}
	// The hierarchy may tell that the labels are far larger than its samples did.
	if r.hierarchy != nil {
		p.hierarchy = r.hierarchy.Forecast(p.opts)
		if cost, _, err := p.forecast(ctx, d); err != nil {
			return nil, err
		} else if err := budget.Expect(ctx, cost.Seconds(1)); err != nil {
			return nil, err
		}
	}
	opts := p.opts
	if d.near != nil {
		opts.Progress = func(share float64) { p.opts.Report(share / 2) }
	}
	far := newBuilder[W, D](p.graph, d.far.reach, opts, maxEntries/p.copies)
	far.overBudget = p.budgetOf(ctx, d.far)
	if err := far.buildLayer(ctx, r, d.far.detour, d.pivots); err != nil {
		return nil, err
	}
	whole := far
	if d.near != nil {
		// Each node's own entry may yet be dropped, so those do not count against the limit.
		whole = newBuilder[W, D](p.graph, d.near.reach, opts, far.maxEntries)
		whole.overBudget = p.budgetOf(ctx, *d.near)
		whole.added.Store(-int64(p.graph.Nodes() * len(far.sides)))
		whole.bytes.Store(far.bytes.Load())
		if err := whole.buildLayer(ctx, r, 0, nil); err != nil {
			return nil, err
		}
		if err := whole.unite(ctx, far); err != nil {
			return nil, err
		}
	}
	return &table[W, D]{labels: whole.labels, hubCount: len(whole.hubs), entries: whole.added.Load() * p.copies, reach: p.reach}, nil
}

// labelByEdges fills a layer that reaches one hop. No hub can prune another there, so a label
// has the node's more important neighbours, and the node itself.
func (b *builder[W, D]) labelByEdges(ctx context.Context) error {
	return parallel.Ranges(ctx, b.opts.Workers(), b.graph.Nodes(), nodesPerTask, func() func(int, int) error {
		var label []entry[D]
		return func(low, high int) error {
			var grown growth
			for _, side := range b.sides {
				towardsHubs := searchGraph(b.graph, side.opposite())
				for node := int32(low); node < int32(high); node++ {
					own := b.lastHub[node]
					label = append(label[:0], entry[D]{hub: own})
					for _, neighbour := range towardsHubs.Neighbors(node) {
						if hub := b.lastHub[neighbour]; hub < own {
							label = append(label, entry[D]{hub, 1})
						}
					}
					sortByHub(label)
					overwrite(&b.labels[side][node], label, &grown)
				}
			}
			return b.account(grown)
		}
	})
}

// unite adds the entries of the far layer to those of b, the near layer, in which every node
// is a hub. It drops a node's own entry if no other label has that hub to share.
func (b *builder[W, D]) unite(ctx context.Context, far *builder[W, D]) error {
	var shared [2][]bool
	for _, side := range b.sides {
		shared[side] = make([]bool, len(b.hubs))
		for node, label := range b.labels[side] {
			own := b.lastHub[node]
			for _, e := range label {
				shared[side][e.hub] = shared[side][e.hub] || e.hub != own
			}
		}
	}
	b.added.Store(0)
	return parallel.Ranges(ctx, b.opts.Workers(), b.graph.Nodes(), nodesPerTask, func() func(int, int) error {
		var renumbered, merged []entry[D]
		return func(low, high int) error {
			var grown growth
			for i, side := range b.sides {
				for node := low; node < high; node++ {
					label, own := &b.labels[side][node], b.lastHub[node]
					if last := len(*label) - 1; last >= 0 && (*label)[last].hub == own && !shared[b.sides[len(b.sides)-1-i]][own] {
						*label = (*label)[:last]
					}
					renumbered = renumbered[:0]
					for _, e := range far.labels[side][node] {
						renumbered = append(renumbered, entry[D]{b.lastHub[far.hubs[e.hub]], e.distance})
					}
					sortByHub(renumbered)
					merged, far.labels[side][node] = appendLeast(merged[:0], *label, renumbered, 0), nil
					overwrite(label, merged, &grown)
				}
			}
			// The far layer's labels are freed as these grow.
			return b.account(growth{entries: grown.entries})
		}
	})
}

// overwrite copies entries into a label in place of its own, and counts all of them as growth.
func overwrite[D stored](label *[]entry[D], entries []entry[D], grown *growth) {
	if len(entries) > cap(*label) {
		enlarge(label, len(entries), grown)
	}
	*label = append((*label)[:0], entries...)
	grown.entries += int64(len(entries))
}

func byHub[D stored](a, b entry[D]) int { return cmp.Compare(a.hub, b.hub) }

func sortByHub[D stored](label []entry[D]) { slices.SortFunc(label, byHub) }

// appendLeast merges two sorted labels, after adding offset to the distances of the second.
// A hub that both have keeps the lesser distance.
func appendLeast[D stored](to, first, second []entry[D], offset D) []entry[D] {
	for len(first) > 0 && len(second) > 0 {
		switch a, b := first[0], second[0]; {
		case a.hub == b.hub:
			to, first, second = append(to, entry[D]{a.hub, min(a.distance, b.distance+offset)}), first[1:], second[1:]
		case a.hub < b.hub:
			to, first = append(to, a), first[1:]
		default:
			to, second = append(to, entry[D]{b.hub, b.distance + offset}), second[1:]
		}
	}
	to = append(to, first...)
	for _, b := range second {
		to = append(to, entry[D]{b.hub, b.distance + offset})
	}
	return to
}
